"""Writes pulley.step, with Gmsh's OpenCASCADE kernel. Run it in this folder."""
import math
import gmsh

gmsh.initialize()
occ = gmsh.model.occ
# Half a section, in millimetres: hub, web and a rim with a round groove.
outline = [(8, -14), (16, -14), (16, -5), (42, -5), (42, -11), (54, -11), (54, -7)]
points = [occ.addPoint(r, y, 0) for r, y in outline + [(r, -y) for r, y in reversed(outline)]]
groove = len(outline) - 1
curves = [
    occ.addCircleArc(a, occ.addPoint(57, 0, 0), b) if i == groove else occ.addLine(a, b)
    for i, (a, b) in enumerate(zip(points, points[1:] + points[:1]))
]
section = occ.addPlaneSurface([occ.addCurveLoop(curves)])
wheel = [e for e in occ.revolve([(2, section)], 0, 0, 0, 0, 1, 0, 2 * math.pi) if e[0] == 3]
turns = [2 * math.pi * i / 5 for i in range(5)]
occ.cut(wheel, [(3, occ.addCylinder(29 * math.cos(t), -20, 29 * math.sin(t), 0, 40, 0, 8)) for t in turns])
occ.synchronize()
for dimension in (2, 1, 0):
    occ.remove([e for e in gmsh.model.getEntities(dimension) if len(gmsh.model.getAdjacencies(*e)[0]) == 0])
    occ.synchronize()
gmsh.write("pulley.step")
