require('tfae.syntax').define('ptfae')
