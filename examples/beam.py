"""The simulator of beam.json: a rectangular tube that carries a shaking motor at its free end.

    npx pareto-swarm run --problem beam.json --evaluations 300 --concurrency 2 --log log.csv --checkpoint run.json

It reads one design as JSON and prints its outputs as JSON. The prices are made up.
"""
import json
import math
import sys

LENGTH = 1.0  # m
MOTOR = 40.0  # kg
UNBALANCE = 150.0  # N, at the beam's own frequency in the worst case
SLICES = 50
# Young's modulus (Pa), density (kg/m^3), fatigue strength (Pa), price per kg
MATERIALS = {
    "steel": (210e9, 7850, 180e6, 2.0),
    "aluminium": (70e9, 2700, 95e6, 5.0),
    "titanium": (114e9, 4430, 500e6, 40.0),
}

design = json.load(sys.stdin)
modulus, density, strength, price = MATERIALS[design["material"]]
width, root_height, wall = (design[name] / 1000 for name in ("width_mm", "height_mm", "wall_mm"))
load = 9.81 * MOTOR + UNBALANCE / (2 * design["damping"])

mass = compliance = stress = 0.0
for i in range(SLICES):
    share = (i + 0.5) / SLICES
    height = root_height * (1 - 0.4 * share if design["tapered"] else 1)
    inner_width, inner_height = width - 2 * wall, height - 2 * wall
    inertia = (width * height**3 - inner_width * inner_height**3) / 12
    arm = LENGTH * (1 - share)
    mass += density * (width * height - inner_width * inner_height) * LENGTH / SLICES
    compliance += arm**2 / (modulus * inertia) * LENGTH / SLICES
    stress = max(stress, load * arm * height / (2 * inertia))

print("Anything may be printed before the outputs.")
print(json.dumps({
    "cost": price * mass + 300 * design["damping"] + (4 if design["tapered"] else 0),
    "frequency_Hz": math.sqrt(1 / (compliance * (MOTOR + 0.24 * mass))) / (2 * math.pi),
    "safety": strength / stress,
    "mass_kg": mass,
    "stress_MPa": stress / 1e6,
}))
