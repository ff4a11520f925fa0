import numpy as np
A = np.array([[0, 1], [-9, -0.2]])
B = np.zeros((2, 1))
B[1, 0] += 2**-1
plant = {'Q': np.diag([1, 2]).T, 'dt': 0.1}
K = np.block([[A, B]])[:, 1:]
