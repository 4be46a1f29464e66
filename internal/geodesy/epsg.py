#!/usr/bin/env python3
"""Write epsg.txt from PROJ's copy of the EPSG dataset. Needs GDAL's Python bindings.

    python3 epsg.py > epsg.txt
"""
import collections
import re

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")

# Older datums, with the EPSG shift to WGS 84 that covers the most of each.
SHIFTS = {
    "4277": "446.448,-125.157,542.06,0.15,0.247,0.842,-20.489",  # OSGB36
    "4300": "482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15",  # TM75
    "4299": "482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15",  # TM65
    "4314": "598.1,73.7,418.2,0.202,0.045,-2.455,6.7",  # DHDN
    "4312": "577.326,90.129,463.919,5.137,1.474,5.297,2.4232",  # MGI
    "4313": "-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747",  # BD72
    "4230": "-87,-98,-121",  # ED50
    "4265": "-104.1,-49.1,-9.9,0.971,-2.917,0.714,-11.68",  # Monte Mario
    "4121": "-199.87,74.79,246.62",  # GGRS87
    "4124": "414.1,41.3,603.1,-0.855,2.141,-7.023,0",  # RT90
    "4267": "-8,160,176",  # NAD27
    "4284": "23.57,-140.95,-79.8,0,0.35,0.79,-0.22",  # Pulkovo 1942
    "4214": "15.8,-154.4,-82.3",  # Beijing 1954
    "4611": "-162.619,-276.959,-161.764,0.067753,-2.243648,-1.158828,-1.094246",  # Hong Kong 1980
    "4289": "565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725",  # Amersfoort
    "4149": "674.374,15.056,405.346",  # CH1903
    "4150": "674.374,15.056,405.346",  # CH1903+
    "4237": "52.17,-71.82,-14.9",  # HD72
    "4181": "-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598",  # LUREF
    "4141": "-48,55,52",  # Israel 1993
}
# Datums on a modern ellipsoid that lie metres from WGS 84 all the same.
ASTRAY = {"4318", "4319", "4756", "6311", "6990"}
DEFAULTS = {"lat_0=0", "k=1", "k_0=1", "x_0=0", "y_0=0", "units=m", "no_defs"}

grids = collections.defaultdict(list)
for info in osr.GetCRSInfoListFromDatabase("EPSG"):
    grid = osr.SpatialReference()
    if info.deprecated or info.type != osr.OSR_CRS_TYPE_PROJECTED or grid.ImportFromEPSG(int(info.code)):
        continue
    text = grid.ExportToProj4().replace("+", "").replace("datum=NAD27", "ellps=clrk66")
    if not re.match(r"proj=(utm|tmerc|lcc|sterea|somerc) ", text) or re.search(r"axis=|pm=|to_meter|units=(?!m |ft|us-ft)", text):
        continue
    datum = grid.GetAuthorityCode("GEOGCS")
    shift = SHIFTS.get(datum)
    if datum in ASTRAY or not shift and not re.search("GRS80|WGS84|NAD83", text):
        continue
    fields = [f for f in text.split() if not f.startswith("towgs84")]
    fields = [f for f in fields if f not in DEFAULTS or (f == "lat_0=0" and "proj=lcc" in fields)]
    text = " ".join(fields + ([f"towgs84={shift}"] if shift else []))
    grids[text.replace("datum=NAD83", "ellps=GRS80").replace(" datum=WGS84", "")].append(int(info.code))

print("# Written by epsg.py from the EPSG Geodetic Parameter Dataset, owned by IOGP (epsg.org), as PROJ holds it.")
for text, codes in sorted(grids.items(), key=lambda grid: min(grid[1])):
    print(" ".join(map(str, sorted(codes))), text, sep="\t")
