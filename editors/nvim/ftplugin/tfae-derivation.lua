require('tfae.buffer').set_options()
