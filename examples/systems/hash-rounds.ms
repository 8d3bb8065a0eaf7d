# Five rounds of a toy hash function. Each takes a cube root, which is an unknown of its own.
# There are 3,125 solutions, and the preimages of the digest 2027 are those in the field.
message, r1, r2, r3, r4, r5
1000000007
x1 := 2*message + 17, y1 := message,
r1^3 = x1 - 5*y1^2, a1 := x1 + 5*r1*(r1 - 2*y1), b1 := y1 - r1,
x2 := 2*a1 + b1 + 18, y2 := a1 + b1,
r2^3 = x2 - 5*y2^2, a2 := x2 + 5*r2*(r2 - 2*y2), b2 := y2 - r2,
x3 := 2*a2 + b2 + 21, y3 := a2 + b2,
r3^3 = x3 - 5*y3^2, a3 := x3 + 5*r3*(r3 - 2*y3), b3 := y3 - r3,
x4 := 2*a3 + b3 + 26, y4 := a3 + b3,
r4^3 = x4 - 5*y4^2, a4 := x4 + 5*r4*(r4 - 2*y4), b4 := y4 - r4,
x5 := 2*a4 + b4 + 33, y5 := a4 + b4,
r5^3 = x5 - 5*y5^2,
x5 + 5*r5*(r5 - 2*y5) = 2027
