require('tfae.syntax').define('trfae')
