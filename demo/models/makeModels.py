"""Solves the playground's finite-element models with Gmsh and CalculiX, and writes them beside this script.

Run it with Debian's python3-gmsh and calculix-ccx: /usr/bin/python3 demo/models/makeModels.py
Lengths are in mm and stresses in MPa.
"""
import gzip
import pathlib
import subprocess
import tempfile
import gmsh
import numpy as np

HERE = pathlib.Path(__file__).parent
STEEL = "*MATERIAL, NAME=STEEL\n*ELASTIC\n210000, 0.3\n*DENSITY\n7.85e-9\n*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL\n"


def mesh(size, per_circle):
    """Meshes the current model with 10-node tetrahedra. Returns the nodes by number, and the deck's first cards."""
    gmsh.model.occ.synchronize()
    options = {"MeshSizeMax": size, "MeshSizeFromCurvature": per_circle, "ElementOrder": 2, "HighOrderOptimize": 1}
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.generate(3)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    nodes = dict(zip(tags.tolist(), coordinates.reshape(-1, 3)))
    cells = gmsh.model.mesh.getElementsByType(11)[1].reshape(-1, 10)[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]]
    deck = "*NODE, NSET=NALL\n" + "".join(f"{n}, {x:.8f}, {y:.8f}, {z:.8f}\n" for n, (x, y, z) in nodes.items())
    deck += "*ELEMENT, TYPE=C3D10, ELSET=EALL\n"
    deck += "".join(", ".join(map(str, [i + 1, *cell.tolist()])) + "\n" for i, cell in enumerate(cells))
    gmsh.clear()
    return nodes, deck + STEEL


def hold(nodes, where):
    return "*BOUNDARY\n" + "".join(f"{n}, 1, 3\n" for n, point in nodes.items() if where(*point))


def solve(name, deck):
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "job.inp").write_text(deck)
        subprocess.run(["ccx", "job"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        lines = pathlib.Path(folder, "job.frd").read_bytes().splitlines(keepends=True)
    # The header's date and host would change the file on every run.
    result = b"".join(line for line in lines if not line.startswith(b"    1U"))
    (HERE / f"{name}.frd.gz").write_bytes(gzip.compress(result, mtime=0))


def connecting_rod():
    """Held in its big end, and pulled and bent at its small end."""
    occ = gmsh.model.occ
    big, small = occ.addCylinder(0, 0, -11, 0, 0, 22, 30), occ.addCylinder(110, 0, -9, 0, 0, 18, 17)
    shank = occ.addBox(0, -19, -6, 110, 38, 12)
    waist = [(3, occ.addCylinder(66, side * 160, -20, 0, 0, 40, 149)) for side in (1, -1)]
    tip = [(3, occ.addBox(100, side * 30 - 15.5, -20, 20, 31, 40)) for side in (1, -1)]
    shank = occ.cut([(3, shank)], waist + tip)[0]
    body = occ.fuse([(3, big), (3, small)], shank)[0]
    bores = [(0, 21), (110, 10.5), (46, 6.5), (66, 5)]
    occ.cut(body, [(3, occ.addCylinder(x, 0, -20, 0, 0, 40, radius)) for x, radius in bores])
    nodes, deck = mesh(13, 9)
    pin = [n for n, (x, y, _) in nodes.items() if abs(np.hypot(x - 110, y) - 10.5) < 1e-3]
    deck += hold(nodes, lambda x, y, z: abs(np.hypot(x, y) - 21) < 1e-3) + "*STEP\n*STATIC\n*CLOAD\n"
    deck += "".join(f"{n}, 1, {9000 / len(pin):.5f}\n{n}, 2, {1500 / len(pin):.5f}\n" for n in pin)
    solve("rod", deck + "*NODE FILE\nU\n*EL FILE\nS, NOE\n*END STEP\n")


def tuning_fork():
    """Its first six modes, held at the foot."""
    occ = gmsh.model.occ

    def u_shape(radius):
        bow = occ.addCylinder(0, 0, -3.5, 0, 0, 7, radius)
        return occ.fuse([(3, bow)], [(3, occ.addBox(-radius, 0, -3.5, 2 * radius, 62, 7))])[0]

    occ.fuse(occ.cut(u_shape(14), u_shape(8))[0], [(3, occ.addBox(-3, -41, -3.5, 6, 30, 7))])
    nodes, deck = mesh(7, 12)
    solve("fork", deck + hold(nodes, lambda x, y, z: y < -40.99) + "*STEP\n*FREQUENCY\n6\n*NODE FILE\nU\n*END STEP\n")


gmsh.initialize()
gmsh.option.setNumber("General.Verbosity", 2)
connecting_rod()
tuning_fork()
