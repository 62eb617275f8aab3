"""vtkRead.py FILE.vtu: times VTK's reader, and prints the measurement as JSON."""
import json
import sys
import time

from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def read():
    start = time.perf_counter()
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(sys.argv[1])
    reader.Update()
    return time.perf_counter() - start, reader.GetOutput().GetNumberOfCells()


def resident_megabytes(key):
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith(key)) / 1024


before = resident_megabytes("VmRSS")
first, count = read()
megabytes = resident_megabytes("VmHWM") - before
best = min(first, *(read()[0] for _ in range(5)))
print(json.dumps({"seconds": best, "firstSeconds": first, "megabytes": megabytes, "count": count, "threads": 1}))
