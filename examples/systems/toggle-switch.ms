# The steady states of two genes that repress each other, with protein levels u and v.
#
# Three states are real: one gene on, the other gene on, and an unstable balance between them.
# The equations may divide: they are solved where no divisor vanishes.
u, v
0
10/(1 + v^2) = u,
9/(1 + u^2) = v
