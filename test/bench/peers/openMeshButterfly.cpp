// openMeshButterfly CAGE LEVELS RUNS: times OpenMesh's modified Butterfly, in doubles, and prints JSON.
#include <OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh>
#include <OpenMesh/Tools/Subdivider/Uniform/ModifiedButterFlyT.hh>

#include "subdivisionPeer.h"

using Mesh = OpenMesh::TriMesh_ArrayKernelT<OpenMesh::DefaultTraitsDouble>;

int main(int, char** arguments) {
  Cage cage(arguments[1]);
  Mesh mesh;
  const long before = peakKilobytes();
  const Timing build = measure([&] { mesh = Mesh(); }, [&] {
    for (size_t i = 0; i < cage.positions.size(); i += 3) mesh.add_vertex(Mesh::Point(&cage.positions[i]));
    const auto corner = [&](size_t i) { return Mesh::VertexHandle(cage.corners[i]); };
    for (size_t i = 0; i < cage.corners.size(); i += 3) mesh.add_face(corner(i), corner(i + 1), corner(i + 2));
    OpenMesh::Subdivider::Uniform::ModifiedButterflyT<Mesh, double>()(mesh, std::stoi(arguments[2]));
  }, std::stoi(arguments[3]));
  double squares = 0;
  for (const auto vertex : mesh.vertices()) squares += mesh.point(vertex).sqrnorm();
  std::printf(R"({"build":{"seconds":%g,"firstSeconds":%g,"megabytes":%g,"count":%zu},"squares":%.17g})", build.best,
              build.first, (peakKilobytes() - before) / 1024.0, mesh.n_faces(), squares);
}
