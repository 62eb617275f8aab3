"""makeBall.py STEM ORDER SIZE: meshes the unit ball, and writes STEM.msh, STEM.vtu (raw) and STEM-zlib.vtu."""
import sys

import gmsh
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkLagrangeTetra, vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

QUADRATIC_TETRA, LAGRANGE_TETRA = 24, 71
HXT = 10


def mesh_ball(order, size):
    gmsh.initialize()
    options = {
        "General.Terminal": 0,
        "Mesh.Algorithm3D": HXT,
        "Mesh.MeshSizeMin": size,
        "Mesh.MeshSizeMax": size,
        "Mesh.Binary": 1,
        "PostProcessing.SaveInterpolationMatrices": 0,
    }
    for name in options:
        gmsh.option.setNumber(name, options[name])
    ball = gmsh.model.occ.addSphere(0, 0, 0, 1)
    gmsh.model.occ.synchronize()
    gmsh.model.addPhysicalGroup(3, [ball])
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)


def vtk_numbering(gmsh_type):
    """For each node of VTK's tetrahedron, the node of Gmsh's that is at the same parametric point."""
    theirs = np.reshape(gmsh.model.mesh.getElementProperties(gmsh_type)[4], (-1, 3))
    cell = vtkLagrangeTetra()
    cell.GetPointIds().SetNumberOfIds(len(theirs))
    cell.GetPoints().SetNumberOfPoints(len(theirs))
    cell.Initialize()
    wanted = np.reshape(cell.GetParametricCoords(), (-1, 3))
    return [np.abs(theirs - point).sum(axis=1).argmin() for point in wanted]


def write_vtu(stem, positions, values, cell_type, cells):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(positions))
    lists = vtkCellArray()
    offsets = np.arange(0, cells.size + 1, cells.shape[1])
    lists.SetData(numpy_to_vtkIdTypeArray(offsets, deep=True), numpy_to_vtkIdTypeArray(cells.ravel(), deep=True))
    field = numpy_to_vtk(values)
    field.SetName("f")
    grid = vtkUnstructuredGrid()
    grid.SetPoints(points)
    grid.SetCells(cell_type, lists)
    grid.GetPointData().SetScalars(field)
    for ending, packed in [(".vtu", False), ("-zlib.vtu", True)]:
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(grid)
        writer.SetFileName(stem + ending)
        writer.SetEncodeAppendedData(packed)
        writer.SetCompressorType(writer.ZLIB if packed else writer.NONE)
        writer.Write()


stem, order, size = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])
mesh_ball(order, size)
tags, coordinates, _ = gmsh.model.mesh.getNodes()
by_tag = np.argsort(tags)
tags, positions = tags[by_tag], np.reshape(coordinates, (-1, 3))[by_tag]
x, y, z = positions.T
values = np.sin(3 * x) * np.cos(2 * y) + z * z

view = gmsh.view.add("f")
gmsh.view.addHomogeneousModelData(view, 0, gmsh.model.getCurrent(), "NodeData", tags, values, numComponents=1)
gmsh.view.write(view, stem + ".msh")

[gmsh_type], _, [node_tags] = gmsh.model.mesh.getElements(3)
numbering = vtk_numbering(gmsh_type)
cells = np.searchsorted(tags, node_tags).reshape(-1, len(numbering))[:, numbering]
write_vtu(stem, positions, values, QUADRATIC_TETRA if order == 2 else LAGRANGE_TETRA, cells)
