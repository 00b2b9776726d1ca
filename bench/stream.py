"""The yardstick of stream.c: rotation matrices in a text file to quaternions in a CSV file.

usage: stream.py [INPUT OUTPUT]

Without arguments it only starts up, so that the time for that can be left out.
"""

import sys

import numpy as np
from scipy.spatial.transform import Rotation

if len(sys.argv) == 3:
    matrices = np.loadtxt(sys.argv[1]).reshape(-1, 3, 3)
    quaternions = Rotation.from_matrix(matrices).as_quat(canonical=True, scalar_first=True)
    np.savetxt(sys.argv[2], quaternions, "%.17g", ",", header="w,x,y,z", comments="")
