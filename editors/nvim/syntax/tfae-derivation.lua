require('tfae.syntax').define('tfae-derivation')
