name: A process unit that absorbs a storm, adapts and is restored
description: >
  The unit's function has four states. A storm on the first two days may disrupt it. The operators then adapt, with a
  bypass, and repairs restore it, but only once the power is back. The figures are illustrative.

time: {unit: d, step: 1, horizon: 60}
constants:
  storm_lasts: 2 d
  disruption: 0.9 /d        # during the storm
  absorption: 0.2           # the share of the storm's blows that the unit withstands
  adaptation_time: 3 d
  repair_time: 12 d
  grid_repair_time: 4 d

nodes:
  Storm: {when: t > 0 and t <= storm_lasts}
  Power:
    states: [up, down]
    true_state: down
    rates:
      up: {down: 0.5 * Storm}
      down: {up: (not Storm) / grid_repair_time}
  Unit:
    states: [normal, disrupted, adapted, restored]
    values: [1, 0, 0.6, 1]                    # its output, as a share of the usual one
    rates:
      normal: {disrupted: disruption * (1 - absorption) * Storm}
      disrupted: {adapted: (not Storm) / adaptation_time}
      adapted: {restored: (Power == up) / repair_time}

expected: {working in full: Unit == normal or Unit == restored}

configurations:
  today: {}
  flood wall: {set: {constants.absorption: 0.7}}
  spare parts on site: {set: {constants.repair_time: 4 d}}
  own generator: {do: {Power: up}}

resilience: {loss: 1 - Unit, total_value: 1, baseline: 0}
