# A four-bar linkage on the pivots (0, 0) and (4, 0), with moving joints (a, b) and (c, d).
# It can be assembled in two ways, and no motion leads from one to the other.
a^2 + b^2 = 1
(c - a)^2 + (d - b)^2 = 16
(c - 4)^2 + d^2 = 9
