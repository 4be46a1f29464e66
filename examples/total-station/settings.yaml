inputs: [control.csv, sights.csv]
title: Four bolts from three free stations
sigma-angle: 0.6mgon
sigma-distance: 1mm+1.5ppm
