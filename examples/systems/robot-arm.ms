# How can a three-joint arm put its hand at (1.2, 0.5, 1.1)?
#
# The base turns by an angle with cosine c1 and sine s1. The shoulder sits 0.4 above the floor and
# lifts an upper arm of length 1 by the second angle. The elbow bends a forearm of length 0.8 by
# the third. There are four poses: facing the target or reaching back, elbow up or elbow down.
c1, s1, c2, s2, c3, s3
0
reach  := c2 + 0.8*(c2*c3 - s2*s3),
height := s2 + 0.8*(s2*c3 + c2*s3) + 0.4,

c1^2 + s1^2 = 1,
c2^2 + s2^2 = 1,
c3^2 + s3^2 = 1,
reach*c1 = 1.2,
reach*s1 = 0.5,
height = 1.1
