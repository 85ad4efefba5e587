require('tfae.syntax').define('stfae')
