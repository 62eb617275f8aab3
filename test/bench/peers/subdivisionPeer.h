// What the subdivision peers share: a cage read from an .off file, and a clock.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

struct Cage {
  std::vector<double> positions;
  std::vector<int> sides, corners;

  explicit Cage(const char* path) {
    std::ifstream file(path);
    std::string keyword;
    size_t vertexCount, faceCount, edgeCount;
    file >> keyword >> vertexCount >> faceCount >> edgeCount;
    positions.resize(3 * vertexCount);
    for (double& x : positions) file >> x;
    sides.resize(faceCount);
    for (int& count : sides) {
      file >> count;
      for (int i = 0; i < count; i++) file >> corners.emplace_back();
    }
  }
};

struct Timing {
  double first, best;
};

template <class Prepare, class Job>
Timing measure(Prepare prepare, Job job, int runs) {
  std::vector<double> times;
  for (int run = 0; run <= runs; run++) {
    prepare();
    const auto start = std::chrono::steady_clock::now();
    job();
    times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return {times[0], *std::min_element(times.begin(), times.end())};
}

inline long peakKilobytes() {
  std::ifstream status("/proc/self/status");
  long kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes;
}
