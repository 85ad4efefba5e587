require('tfae.syntax').define('flang')
