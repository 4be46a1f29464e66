# Any flag can be a key here. Paths are taken from this file's folder.
inputs: [network.xlsx]
title: Leveling network of five marks
