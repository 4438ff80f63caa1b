name: Flood failure modes of a storage tank, with its shell's critical pressure
description: >
  The tank of Khakzad and van Gelder (2018). Its critical pressure comes from their equation for short cylinders,
  at the number of waves that buckles first, and is about 5 kPa where the paper prints 217 Pa.

constants:
  g: 9.81
  D: 22            # diameter, m
  H: 11            # height, m
  thickness: 0.01  # m
  rho_steel: 7900  # kg/m3
  rho_water: 1024
  rho_liquid: 850
  drag: 1.8
  friction: 0.4
  young: 2.1e11    # Pa
  poisson: 0.3

formulas:
  # Equation 10 of the paper, for n waves around the shell. The least pressure governs. The equation has a pole where
  # a half wave is as long as the shell is high, so such waves and longer ones get a pressure that never governs.
  k: (2 * H / (pi * D))^2
  stretching: 1 / ((n^2 - 1) * (1 + n^2 * k)^2)
  bending: thickness^2 / (3 * (1 - poisson^2) * D^2) * (n^2 - 1 + (2 * n^2 - 1 - poisson) / (n^2 * k - 1))
  pressure: if(n^2 * k > 1, 2 * young * thickness / D * (stretching + bending), young)
  critical_pressure: min(pressure over n in 2..40)   # Pa

  base: pi * D^2 / 4
  buoyancy: rho_water * g * base * S
  weight: rho_steel * g * (pi * D * H + 2 * base) * thickness + rho_liquid * g * base * h
  dynamic_pressure: 0.5 * drag * rho_water * V^2
  net_pressure: rho_water * g * S + dynamic_pressure - rho_liquid * g * h

nodes:
  h: {distribution: {uniform: [0, 8.25]}, bins: [1, 1.5, 2, 2.5]}           # liquid level, m
  S: {distribution: {normal: {mean: 1, sd: 0.1}}, bins: [0.8, 1, 1.2]}      # flood depth, m
  V: {distribution: {normal: {mean: 2, sd: 0.25}}, bins: [1.5, 2, 2.5]}     # flood velocity, m/s
  Flotation:
    parents: [h, S]
    when: buoyancy > weight
  Buckling:
    parents: [h, S, V]
    when: net_pressure > critical_pressure
  Sliding:
    parents: [h, S, V, Flotation]
    when: not Flotation and dynamic_pressure * D * S > friction * (weight - buoyancy)
  Failure: {parents: [Flotation, Buckling, Sliding], gate: or}

learn: {samples: 2000000, seed: 1}
validate: {samples: 500000, targets: [Flotation, Buckling, Sliding]}
