require('tfae.syntax').define('tfae')
