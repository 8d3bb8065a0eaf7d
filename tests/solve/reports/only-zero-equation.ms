# The system of a public report: https://github.com/Macaulay2/M2/issues/102
x
0
0
