require('tfae.filetypes').register()
