require('tfae.syntax').define('tifae')
