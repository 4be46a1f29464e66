# Any flag can be a key here. Paths are taken from this file's folder.
inputs: [network.xlsx]
title: Trilateration network of seven points
relative-tolerance: 20mm+50ppm
