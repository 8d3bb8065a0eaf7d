# Where can a platform on three telescopic legs be, given the legs' lengths?
#
# The legs stand at (0, 0), (16, 0) and (0, 10). The platform is the triangle (0, 0), (17, 0),
# (13, 16), turned by an angle with cosine c and sine s and moved to (x, y). Such a mechanism has
# at most six poses, and with these lengths all six are real.
x, y, c, s
0
c^2 + s^2 = 1,
x^2 + y^2 = 15^2,
(x + 17*c - 16)^2 + (y + 17*s)^2 = 15.4^2,
(x + 13*c - 16*s)^2 + (y + 13*s + 16*c - 10)^2 = 12^2
