require('tfae.syntax').define('tafae')
