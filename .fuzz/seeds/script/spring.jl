using LinearAlgebra
A = [0 1
     -9 -0.2]
B = [0, 0.5]
Q = 2I(2) * A'
