// openSubdiv CAGE SCHEME LEVELS RUNS: times OpenSubdiv on one thread, in doubles, and prints JSON.
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/stencilTableFactory.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <memory>

#include "subdivisionPeer.h"

using namespace OpenSubdiv;

struct Point {
  double x, y, z;
  void Clear() { x = y = z = 0; }
  void AddWithWeight(const Point& p, double w) { x += w * p.x, y += w * p.y, z += w * p.z; }
};

int main(int, char** arguments) {
  Cage cage(arguments[1]);
  const auto scheme = std::string(arguments[2]) == "loop" ? Sdc::SCHEME_LOOP : Sdc::SCHEME_CATMARK;
  const int levels = std::stoi(arguments[3]), runs = std::stoi(arguments[4]);

  Far::TopologyDescriptor faces;
  faces.numVertices = cage.positions.size() / 3;
  faces.numFaces = cage.sides.size();
  faces.numVertsPerFace = cage.sides.data();
  faces.vertIndicesPerFace = cage.corners.data();
  Sdc::Options rules;
  rules.SetVtxBoundaryInterpolation(Sdc::Options::VTX_BOUNDARY_EDGE_ONLY);
  using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;

  std::unique_ptr<Far::TopologyRefiner> refiner;
  std::vector<Point> points;
  Point* finest = nullptr;
  const auto interpolate = [&] {
    finest = points.data();
    std::copy_n(reinterpret_cast<Point*>(cage.positions.data()), faces.numVertices, finest);
    for (int level = 1; level <= levels; level++) {
      Point* coarse = finest;
      finest += refiner->GetLevel(level - 1).GetNumVertices();
      Far::PrimvarRefinerReal<double>(*refiner).Interpolate(level, coarse, finest);
    }
  };
  const long before = peakKilobytes();
  const Timing build = measure([&] { refiner.reset(), points = {}; }, [&] {
    refiner.reset(Factory::Create(faces, Factory::Options(scheme, rules)));
    refiner->RefineUniform(Far::TopologyRefiner::UniformOptions(levels));
    points.resize(refiner->GetNumVerticesTotal());
    interpolate();
  }, runs);
  const double megabytes = (peakKilobytes() - before) / 1024.0;
  const Timing byLevels = measure([] {}, interpolate, 2 * runs);

  Far::StencilTableFactoryReal<double>::Options options;
  options.generateIntermediateLevels = false;
  options.generateOffsets = true;
  std::unique_ptr<const Far::StencilTableReal<double>> table(Far::StencilTableFactoryReal<double>::Create(*refiner, options));
  const Timing byStencils = measure([] {}, [&] { table->UpdateValues(points.data(), finest); }, 2 * runs);

  double squares = 0;
  for (int v = 0; v < refiner->GetLevel(levels).GetNumVertices(); v++) {
    squares += finest[v].x * finest[v].x + finest[v].y * finest[v].y + finest[v].z * finest[v].z;
  }
  std::printf(R"({"build":{"seconds":%g,"firstSeconds":%g,"megabytes":%g,"count":%d},"byLevels":%g,"byStencils":%g,"squares":%.17g})",
              build.best, build.first, megabytes, refiner->GetLevel(levels).GetNumFaces(), byLevels.best, byStencils.best, squares);
}
