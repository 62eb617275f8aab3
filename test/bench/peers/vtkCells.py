"""vtkCells.py BALL.vtu PROBES.bin FOLDER: times VTK's skin, slice, isosurface and probes, and prints the figures as JSON.

It leaves in FOLDER, as doubles, the triangles' corners (x, y, z, f, cell) and the probed values, for the caller to judge.
"""
import json
import sys
import time
import numpy as np
import vtk
from vtk.util import numpy_support as support

ball, probes, folder = sys.argv[1:]


def read():
    job = vtk.vtkXMLUnstructuredGridReader()
    job.SetFileName(ball)
    return job


def skin():
    job = vtk.vtkDataSetSurfaceFilter()
    job.SetNonlinearSubdivisionLevel(2)
    job.SetInputData(grid)
    return job


def cut():
    plane = vtk.vtkPlane()
    plane.SetOrigin(0.03, 0.02, 0.1)
    plane.SetNormal(1, 2, 3)
    job = vtk.vtkCutter()
    job.SetCutFunction(plane)
    job.SetInputData(grid)
    return job


def contour():
    job = vtk.vtkContourFilter()
    job.SetValue(0, 0.3)
    job.ComputeNormalsOff()
    job.SetInputData(grid)
    return job


def probe():
    cloud = vtk.vtkPolyData()
    cloud.SetPoints(vtk.vtkPoints())
    cloud.GetPoints().SetData(support.numpy_to_vtk(np.fromfile(probes).reshape(-1, 3), deep=True))
    job = vtk.vtkProbeFilter()
    job.SetInputData(cloud)
    job.SetSourceData(grid)
    return job


def kilobytes(key):
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith(key))


def measure(make):
    times, megabytes = [], None
    while len(times) < 6 and sum(times) < 4:
        job = make()
        with open("/proc/self/clear_refs", "w") as peak:
            peak.write("5")
        before, start = kilobytes("VmRSS"), time.perf_counter()
        job.Update()
        times.append(time.perf_counter() - start)
        megabytes = megabytes if len(times) > 1 else (kilobytes("VmHWM") - before) / 1024
    threads = vtk.vtkSMPTools.GetEstimatedNumberOfThreads() if make is probe else 1
    return {"seconds": min(times), "firstSeconds": times[0], "megabytes": megabytes, "threads": threads}, job.GetOutput()


def corners(surface):
    triangles = vtk.vtkTriangleFilter()
    triangles.SetInputData(surface)
    triangles.Update()
    out = triangles.GetOutput()
    indices = support.vtk_to_numpy(out.GetPolys().GetConnectivityArray())
    columns = [support.vtk_to_numpy(own)[indices] for own in (out.GetPoints().GetData(), out.GetPointData().GetArray("f"))]
    return np.column_stack([*columns, np.repeat(support.vtk_to_numpy(out.GetCellData().GetArray("cell")), 3)]).astype(float)


figures = {}
figures["read"], grid = measure(read)
grid.GetPointData().SetActiveScalars("f")
numbers = support.numpy_to_vtk(np.arange(grid.GetNumberOfCells(), dtype=float), deep=True)
numbers.SetName("cell")
grid.GetCellData().AddArray(numbers)
for name, make in {"skin": skin, "slice": cut, "isosurface": contour, "probe": probe}.items():
    figures[name], output = measure(make)
    rows = support.vtk_to_numpy(output.GetPointData().GetArray("f")) if make is probe else corners(output)
    rows.astype(float).tofile(f"{folder}/{name}.bin")
    figures[name]["count"] = len(rows) // (1 if make is probe else 3)
print(json.dumps(figures))
