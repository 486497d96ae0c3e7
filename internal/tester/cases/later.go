package cases

var rfc8800, rfc9059, rfc8306, rfc8623, rfc9603, rfc9604, rfc9753, rfc9862, rfc9863, rfc9933, multipath document
