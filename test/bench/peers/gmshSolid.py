"""gmshSolid.py FILE.step ORDER SIZE OPTIMISE: makes curved tetrahedra, and prints the time, counts and volume as JSON."""
import json
import resource
import sys
import time

import gmsh
import numpy as np

path, order, size, optimise = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4])
gmsh.initialize()
# As ours does, it follows curvature with eight edges to a circle, and mends cells that curving has turned over.
options = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.MeshSizeMax": size,
    "Mesh.MeshSizeFromCurvature": 8,
    "Mesh.ElementOrder": order,
    "Mesh.HighOrderOptimize": optimise,
}
for name, value in options.items():
    gmsh.option.setNumber(name, value)
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def mesh():
    gmsh.clear()
    start = time.perf_counter()
    gmsh.open(path)
    gmsh.model.mesh.generate(3)
    return time.perf_counter() - start


times = [mesh(), mesh()]
megabytes = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024

[kind] = gmsh.model.mesh.getElementTypes(3)
points, weights = gmsh.model.mesh.getIntegrationPoints(kind, f"Gauss{3 * order - 3}")
determinants = np.reshape(gmsh.model.mesh.getJacobians(kind, points)[1], (-1, len(weights)))
result = {"seconds": min(times), "firstSeconds": times[0], "megabytes": megabytes, "count": len(determinants)}
invalid = int(np.sum(determinants.min(axis=1) < 0))
print(json.dumps({**result, "invalid": invalid, "volume": float(np.sum(determinants @ weights))}))
