# The arm of robot-arm.ms, with the hand's position (x, y, z) left as parameters:
#
#   slp parametric robot-arm-anywhere.ms --free x,y,z --at 1.2,0.5,1.1
x, y, z, c1, s1, c2, s2, c3, s3
0
reach  := c2 + 0.8*(c2*c3 - s2*s3),
height := s2 + 0.8*(s2*c3 + c2*s3) + 0.4,

c1^2 + s1^2 = 1,
c2^2 + s2^2 = 1,
c3^2 + s3^2 = 1,
reach*c1 = x,
reach*s1 = y,
height = z
