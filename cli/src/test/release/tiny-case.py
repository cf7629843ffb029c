"""Writes tiny/: a water cylinder with two nested targets and a cord, in OpenKBP's format."""
import os
from itertools import product
from math import hypot

os.mkdir("tiny")

def write(name, inside, value=""):
    voxels = sorted(16384 * (63 + j) + 128 * (63 + i) + 64 - k
                    for i, j, k in product(range(-8, 9), range(-8, 9), range(-4, 5)) if inside(6 * i, 6 * j, 6 * k))
    open(f"tiny/{name}.csv", "w").write(",data\n" + "".join(f"{voxel},{value}\n" for voxel in voxels))

write("ct", lambda x, y, z: hypot(x, y) <= 49, "1000.0")
write("possible_dose_mask", lambda x, y, z: hypot(x, y) <= 49)
write("PTV70", lambda x, y, z: hypot(x - 6, y + 6, z) <= 10)
write("PTV56", lambda x, y, z: hypot(x / 1.4, y + 6) <= 15 and abs(z) <= 7)
write("SpinalCord", lambda x, y, z: hypot(x, y - 30) <= 7)
open("tiny/voxel_dimensions.csv", "w").write("6.0\n" * 3)
