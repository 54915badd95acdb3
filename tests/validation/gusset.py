"""The structural stress at the end of a gusset, by solid finite elements.

Run: python -m tests.validation.gusset. It needs `pip install gmsh` and CalculiX's ccx, and prints
the rows of tests/reference/gusset.csv, to which weldfat/core/notch/gusset.py is fitted.
"""

import subprocess
import tempfile
from pathlib import Path

import gmsh
import numpy as np

T = 10.0
# Length, gusset's thickness, leg, plate's width and gusset's height; in plate thicknesses.
REFERENCE = (15, 1, 0.7, 8, 4)
SHAPES = [REFERENCE]
SHAPES += [(length, 1, 0.7, 8, 4) for length in (2, 4, 8, 30, 60)]
SHAPES += [
    (length, *sizes, 8, 4)
    for length in (5, 15)
    for sizes in ((0.5, 0.7), (2, 0.7), (1, 0.4), (1, 1.2))
]
SHAPES += [(length, 1, 0.7, 24, max(4, length / 4)) for length in (5, 15, 40)]
SHAPES += [(length, 1, 0.7, 64, max(4, length / 4)) for length in (2, 5, 15, 30, 60)]
SHAPES += [(2, 1, 0.7, 24, 4), (60, 1, 0.7, 24, 15), (15, 2, 0.7, 64, 4), (15, 1, 0.4, 64, 4)]
SHAPES += [(15, 1, 0.7, 40, 4), (40, 1, 0.7, 40, 10)]


def mesh(shape, faces):
    """A quarter of a one-sided joint, or an eighth of a two-sided one. z = 0 is the welded face."""
    length, wall, leg, width, height = (T * size for size in shape)
    x, y, occ = length / 2, wall / 2, gmsh.model.occ
    toe, end, depth = x + leg, x + leg + max(9 * T, width / 2), T / faces
    gmsh.clear()
    loops = []
    for a, b, z in ((toe, y + leg, 0), (x, y, leg)):
        corners = [occ.addPoint(*p, z) for p in ((0, 0), (a, 0), (a, b), (0, b))]
        loops.append(occ.addWire([occ.addLine(corners[i - 1], corners[i]) for i in range(4)]))
    parts = [*occ.addThruSections(loops, makeRuled=True), (3, occ.addBox(0, 0, 0, x, y, height))]
    body, _ = occ.fuse([(3, occ.addBox(0, 0, -depth, end, width / 2, depth))], parts)
    # Lines through the thickness, so that nodes lie where the stress is read.
    reads = [toe + share * T for share in (0.5, 1.5)]
    lines = [(1, occ.addLine(occ.addPoint(r, 0, 0), occ.addPoint(r, 0, -depth))) for r in reads]
    occ.fragment(body, lines)
    occ.synchronize()
    gmsh.model.mesh.setSizeCallback(
        lambda dim, tag, a, b, c, _: min(
            2 + 0.3 * max(np.linalg.norm([a - toe - 5, b, c]) - 12, 0), 16
        )
    )
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    tags, points, _ = gmsh.model.mesh.getNodes()
    nodes = points.reshape(-1, 3)[np.argsort(tags)]
    elements = gmsh.model.mesh.getElementsByType(11)[1].reshape(-1, 10)[:, [*range(8), 9, 8]]
    triangles = gmsh.model.mesh.getElementsByType(9)[1].reshape(-1, 6).astype(int) - 1
    return nodes, elements, triangles[(nodes[triangles, 0] > end - 1e-6).all(axis=1)], reads


def end_forces(nodes, triangles, stress):
    """The consistent nodal forces of a stress that is linear over each triangle."""
    corners = nodes[triangles[:, :3]]
    areas = (
        np.linalg.norm(np.cross(*(corners[:, 1:] - corners[:, :1]).transpose(1, 0, 2)), axis=1) / 2
    )
    values = stress(corners[..., 2])
    total = values.sum(axis=1, keepdims=True)
    shares = np.hstack([(3 * values - total) / 60, (total + values + np.roll(values, -1, 1)) / 15])
    return np.bincount(triangles.ravel(), (shares * areas[:, None]).ravel(), len(nodes))


def solve(shape, faces, bent, folder):
    """Membrane and bending stress at the toe, linearised at 0.5 t and 1.5 t, for a nominal 1."""
    nodes, elements, triangles, reads = mesh(shape, faces)
    forces = end_forces(nodes, triangles, lambda z: 1 + 2 * z / T * bent)
    x, y, z = np.abs(nodes).T
    held = {1: x < 1e-6, 2: y < 1e-6, 3: (x < 1e-6) & (y < 1e-6) & (z < 1e-6)}
    if faces == 2:
        middle = np.isclose(nodes[:, 2], -T / 2)
        held |= {1: held[1] | middle, 2: held[2] | middle} if bent else {3: middle}
    deck = [
        "*NODE,NSET=NALL",
        *(f"{i},{a:.9g},{b:.9g},{c:.9g}" for i, (a, b, c) in enumerate(nodes, 1)),
    ]
    deck += [
        "*ELEMENT,TYPE=C3D10,ELSET=E",
        *(",".join(map(str, [i, *e])) for i, e in enumerate(elements.tolist(), 1)),
    ]
    deck += ["*MATERIAL,NAME=M", "*ELASTIC", "210000,0.3", "*SOLID SECTION,ELSET=E,MATERIAL=M"]
    deck += [
        "*BOUNDARY",
        *(f"{n + 1},{d}" for d, where in held.items() for n in np.flatnonzero(where)),
    ]
    deck += [
        "*STEP",
        "*STATIC",
        "*CLOAD",
        *(f"{n + 1},1,{forces[n]:.9g}" for n in np.flatnonzero(forces)),
    ]
    (folder / "job.inp").write_text("\n".join([*deck, "*EL FILE", "S", "*END STEP", ""]))
    subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
    block = (folder / "job.frd").read_text().split(" -4  STRESS")[1].split(" -3\n")[0]
    stress = {int(r[3:13]) - 1: float(r[13:25]) for r in block.splitlines() if r.startswith(" -1")}
    parts = []
    for read in reads:
        line = np.flatnonzero(np.isclose(x, read) & (y < 1e-6))
        line = line[np.argsort(z[line])]
        depth = np.linspace(0, T / faces, 201)
        values = np.interp(depth, z[line], [stress[n] for n in line])
        membrane = np.trapezoid(values, depth) * faces / T
        bending = np.trapezoid(values * (T / 2 - depth), depth) * faces * 6 / T**2
        parts.append([membrane * (faces == 1 or not bent), bending * (faces == 1 or bent)])
    return 1.5 * np.array(parts[0]) - 0.5 * np.array(parts[1])


def main():
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    print(
        "faces,length,attachment_thickness,leg,width,height,membrane,bending,bent_membrane,bent_bending"
    )
    with tempfile.TemporaryDirectory() as folder:
        for shape in SHAPES:
            for faces in (1, 2):
                parts = np.ravel(
                    [solve(shape, faces, bent, Path(folder)) for bent in (False, True)]
                )
                print(
                    ",".join(f"{value + 0.0:.4g}" for value in (faces, *shape, *parts)), flush=True
                )


if __name__ == "__main__":
    main()
