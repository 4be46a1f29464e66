# In this folder, the plan is made by:
#   adjust plan --config settings.yaml
inputs: [points.csv, candidates.csv]
title: Plan for five new marks
sigma-km: 0.7
target-sigma: 0.7mm
target-redundancy: 0.2
