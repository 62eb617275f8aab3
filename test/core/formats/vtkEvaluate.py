"""Reads jobs as JSON: a .vtu file and a parametric point. Prints what VTK finds there, in each cell of each file."""
import json
import sys

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

POLY_TYPES = {2, 4, 6, 7, 42}


def arrays_of(data):
    return {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(data.GetNumberOfArrays())}


def evaluate(grid, index, point):
    cell = grid.GetCell(index)
    ids = [cell.GetPointId(n) for n in range(cell.GetNumberOfPoints())]
    if cell.GetCellType() in POLY_TYPES:
        return {"type": cell.GetCellType(), "faces": cell.GetNumberOfFaces(), "points": [grid.GetPoint(i) for i in ids]}
    position, weights = [0.0] * 3, [0.0] * len(ids)
    cell.EvaluateLocation(reference(0), point, position, weights)
    fields = {name: np.dot(weights, values[ids]) for name, values in arrays_of(grid.GetPointData()).items()}
    fields.update({name: values[index] for name, values in arrays_of(grid.GetCellData()).items()})
    return {"position": position, "fields": [[name, np.ravel(value).tolist()] for name, value in fields.items()]}


def run(job):
    reader = vtkXMLUnstructuredGridReader()
    reader.ReadFromInputStringOn()
    reader.SetInputString(job["file"])
    reader.Update()
    grid = reader.GetOutput()
    return [evaluate(grid, index, job["point"]) for index in range(grid.GetNumberOfCells())]


print(json.dumps([run(job) for job in json.load(sys.stdin)]))
