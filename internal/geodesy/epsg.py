#!/usr/bin/env python3
"""Write grids.txt, datums.txt, heights.txt and names.txt from PROJ's copy of the EPSG dataset.

Run it in this folder. It needs GDAL's Python bindings.
"""
import collections
import math
import os
import re
import sqlite3

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
database = sqlite3.connect(next(
    path for folder in osr.GetPROJSearchPaths() if os.path.exists(path := os.path.join(folder, "proj.db"))))
database.row_factory = sqlite3.Row
SECOND = math.pi / 648000
DEFAULTS = {"lat_0=0", "k=1", "k_0=1", "x_0=0", "y_0=0", "units=m", "no_defs"}
OF_THE_DATUM = re.compile(r"(ellps|datum|a|b|rf|towgs84|nadgrids|pm)=")


def rows(table, condition="1"):
    return database.execute(f"select * from {table} where auth_name = 'EPSG' and {condition}").fetchall()


def write(name, lines):
    with open(name, "w", encoding="utf-8", newline="\n") as file:
        print("# Written by epsg.py from the EPSG Geodetic Parameter Dataset, owned by IOGP (epsg.org), as PROJ holds it.", file=file)
        file.writelines("\t".join(fields) + "\n" for fields in lines)


def reference(code):
    system = osr.SpatialReference()
    return None if system.ImportFromEPSG(int(code)) else system


def numbers(values):
    return ",".join(f"{round(v, 6) + 0:.10g}" for v in values)


unit = {str(row["code"]): row["conv_factor"] for row in rows("unit_of_measure")}
systems = {int(row["code"]): row for row in rows("geodetic_crs", "not deprecated")}
superseded = {str(row[0]) for row in database.execute(
    "select superseded_code from supersession where superseded_table_name = 'helmert_transformation' "
    "and replacement_table_name = 'helmert_transformation' and same_source_target_crs")}

# A datum goes by the least code of its two-dimensional systems. One that counts
# longitude from another meridian joins its twin that counts from Greenwich.
first = {}
for code, row in sorted(systems.items(), key=lambda item: (item[1]["type"] != "geographic 2D", item[0])):
    first.setdefault(row["datum_code"], code)
datum_of = {code: first[row["datum_code"]] for code, row in systems.items()}
for row in rows("other_transformation", "method_code = 9601 and not deprecated"):
    source, target = int(row["source_crs_code"]), int(row["target_crs_code"])
    if source in systems and target in systems and systems[source]["name"].startswith(systems[target]["name"]):
        datum_of[source] = datum_of[target]


def helmert(row):
    """The seven parameters of +towgs84, or None for a method that they cannot hold."""
    method = int(row["method_code"])
    if method not in (9603, 9606, 9607, 9636, 1063):
        return None
    shift = [row[k] * unit[str(row["translation_uom_code"])] for k in ("tx", "ty", "tz")]
    if method == 9603:
        return shift + [0] * 4
    sign = -1 if method in (9607, 9636) else 1  # these turn the frame, not the position
    turn = [sign * row[k] * unit[str(row["rotation_uom_code"])] for k in ("rx", "ry", "rz")]
    scale = row["scale_difference"] * unit[str(row["scale_difference_uom_code"])]
    if method in (9636, 1063):  # about a pivot
        p = [row[k] for k in ("px", "py", "pz")]
        for i in range(3):
            j, k = (i + 1) % 3, (i + 2) % 3
            shift[i] -= scale * p[i] + (1 + scale) * (turn[j] * p[k] - turn[k] * p[j])
    return shift + [t / SECOND for t in turn] + [scale * 1e6]


def area(row):
    """The box around the area that a shift was made for, and then its name."""
    return database.execute(
        "select west_lon, east_lon, south_lat, north_lat, extent.name from usage join extent on extent.code = extent_code and extent.auth_name = 'EPSG' "
        "where object_table_name = 'helmert_transformation' and object_auth_name = 'EPSG' and object_code = ?", (row["code"],)).fetchone()


links = [(datum_of[int(row["source_crs_code"])], datum_of[int(row["target_crs_code"])], values, row)
         for row in rows("helmert_transformation", "not deprecated")
         if {int(row["source_crs_code"]), int(row["target_crs_code"])} <= systems.keys()
         and str(row["code"]) not in superseded and (values := helmert(row))]
figure = {code: reference(code) for code in set(datum_of.values())}

# A datum follows WGS 84 if it has its ellipsoid, and no shift of over 4 m sets it apart.
follows = {code for code, system in figure.items()
           if system.GetSemiMajor() == 6378137 and abs(system.GetInvFlattening() - 298.2572) < 1e-3}
level = {source for source, target, values, _ in links if target == 4326 and not any(values)}
follows -= {source for source, target, values, _ in links if target == 4326 and math.hypot(*values[:3]) > 4} - level
follows -= {code for code in figure if "Intermediate" in systems[code]["name"]}  # Israel's, which lie beside its modern datums

shifts, area_names = collections.defaultdict(dict), {}
for source, target, values, row in links:
    if source in follows and target not in follows:
        source, target, values = target, source, [-v for v in values]
    if source not in follows and target in follows and row["accuracy"] is not None and row["accuracy"] < 999:
        accuracy = max(row["accuracy"], 1) + (target != 4326)  # the other datum is itself a metre from WGS 84
        *box, name = area(row)
        key = numbers(box), numbers(values if any(values[3:]) else values[:3])
        area_names.setdefault(key, name)
        shifts[source][key] = min(accuracy, shifts[source].get(key, accuracy))


def members(datum):
    """The codes of a datum's systems, each with a letter for its kind. Those in grads or from another meridian are left out."""
    for code in sorted(code for code in systems if datum_of[code] == datum):
        kind, system = systems[code]["type"], reference(code)
        if "pm=" not in system.ExportToProj4() and (kind == "geocentric" or abs(system.GetAngularUnits() - math.pi / 180) < 1e-9):
            yield f"{code}/" + {"geographic 2D": "g", "geographic 3D": "h", "geocentric": "c"}[kind]


write("datums.txt", (
    [f"{code}/d " + " ".join(members(code)), systems[code]["name"], f"{system.GetSemiMajor():.12g},{system.GetInvFlattening():.13g}",
     "follows" if code in follows else " ".join(f"{accuracy:g};{box};{values}" for (box, values), accuracy in shifts[code].items()) or "unknown"]
    + [area_names[key] for key in shifts[code]]
    for code, system in sorted(figure.items()) if system.GetInvFlattening()))

grids = collections.defaultdict(list)
for row in rows("projected_crs", "not deprecated"):
    grid, base = reference(row["code"]), int(row["geodetic_crs_code"])
    text = grid.ExportToProj4().replace("+", "") if grid and base in systems else ""
    if not re.match(r"proj=(utm|tmerc|lcc|sterea|somerc|omerc|krovak) ", text) or re.search(r"axis=(?!wsu|swu)|to_meter|units=(?!m |ft|us-ft)", text):
        continue
    if not figure[datum_of[base]].GetInvFlattening():
        continue
    fields = [f for f in text.split() if not OF_THE_DATUM.match(f) and (f not in DEFAULTS or (f == "lat_0=0" and "proj=lcc" in text))]
    if meridian := re.search(r"pm=\S+", text):
        fields.append(meridian[0])
    grids[" ".join(fields)].append((int(row["code"]), datum_of[base]))
write("grids.txt", ([" ".join(f"{code}/{datum}" for code, datum in sorted(codes)), text]
                    for text, codes in sorted(grids.items(), key=lambda grid: min(grid[1]))))

# Systems of heights by their unit, and compound systems by their two parts.
heights = collections.defaultdict(list)
for row in rows("vertical_crs", "not deprecated"):
    axis = rows("axis", f"coordinate_system_code = {row['coordinate_system_code']}")[0]
    if name := axis["orientation"] == "up" and {"9001": "m", "9002": "ft", "9003": "us-ft"}.get(str(axis["uom_code"])):
        heights[name].append(f"{row['code']}/v")
write("heights.txt", [[" ".join(codes), name] for name, codes in heights.items()]
      + [[f"{row['code']}/+", f"{row['horiz_crs_code']} {row['vertical_crs_code']}"] for row in rows("compound_crs", "not deprecated")])

# The names of the grids, for reports.
write("names.txt", ([f"{code}/n", rows("projected_crs", f"code = {code}")[0]["name"]]
                    for code in sorted(code for codes in grids.values() for code, _ in codes)))
