# Small plants that between them have a number in every kind of place.
flood:
  hazard: {type: flood, frequency: 0.01, depth: 2, velocity: 1.5}
  defaults: {type: atmospheric, volume: 5000, value: 2, inventory_value: 3}
  units:
    A:
      fill: 0.4
      fragility:
        mechanisms:
          buckling: {of: depth, unit: cm, lognormal: {median: 250, beta: 0.4}}
          sliding: {of: velocity, probit: {k1: 3.5, k2: 1.5}}
          floating:
            of: depth
            by_fill: {10%: {weibull: {scale: 2, shape: 3}}, 90%: {lognormal: {mu: 1.5, beta: 0.3}}}
    B: {fragility: {of: depth, table: [[0, 0], [3, 0.4], [6, 1]]}, threshold: 20, ttf_volume: 4000}
    C: {damage_rate: 0.001, mechanical: {weld: {rate: 0.0001, size: small}}}
    D: {damage: 0.05}
  radiation: {A: {B: 19, C: 30}, B: {A: 25, D: 18}}
  barriers:
    deluge: {kind: active, pfd: 0.1, effectiveness: 0.9, reduces_radiation: 0.3, degradation: {flood: 0.25}}
    coat: {kind: passive, delays_failure: 15, degradation: {flood: {pfd: 0.05, effectiveness: 0.8}}}
  configurations: {both: {barriers: {deluge: all, coat: [C]}}}
  resilience: {horizon: 30, step: 10, ignition: 0.5, ranking_samples: 0}
earthquake:
  hazard: {type: earthquake, of: pga, curve: [[0.05, 0.01], [0.2, 0.002], [0.8, 0.0001]]}
  wind: {speed: 3, from: 270, temperature: 290, humidity: 0.5}
  radiation: computed
  radiation_cutoff: 1
  defaults: {type: atmospheric, substance: gasoline, value: 1, height: 12}
  units:
    A: {at: [0, 0], diameter: 30, fragility: {of: pga, lognormal: {median: 0.6, beta: 0.5}}}
    B: {at: [36, 2], diameter: 20, fire_diameter: 25, fragility: {of: pga, lognormal: {median: 0.9, beta: 0.5}}}
  resilience: {horizon: 20, step: 10, return_period: 1000, ranking_samples: 0}
people:
  hazard: {type: flood, frequency: 0.01}
  substances:
    fuel: {catalogue: propane, heat_of_combustion: 46, burning_rate: 0.1, toxic: {a: -7, b: 1, n: 1.2, unit: ppm}}
  units:
    A: {at: [5, 5], damage: 0.1, substance: fuel, volume: 20, fill: 0.8, properties: {basin: 200}, event_tree: leak}
  event_trees:
    leak:
      nodes:
        Spark: {probability: 0.3}
        Gust: {probability: 0.5}
        Flame: {noisy_or: {Spark: 0.8}, leak: 0.05}
        Late: {parents: [Spark], table: [{given: [yes], p: 0.2}, {p: 0.4}]}
      outcomes:
        - {name: pool, given: {Flame: yes, Late: yes}, effect: {pool_fire: {area: 2 * basin, mitigation: 0.2}}}
        - {name: ball, given: {Flame: yes}, effect: {fireball: {mass: 3000, pressure: 900000}}}
        - {name: jet, given: {Spark: yes}, effect: {jet_fire: {rate: 20, angle: 10, speed: 200}}}
        - {name: blast, given: {Late: yes}, effect: {explosion: {cloud_mass: 500, yield: 0.05}}}
        - {name: cloud, given: {Gust: yes}, effect: {toxic: {rate: 0.5, duration: 5}}}
        - {name: rest, effect: {lethality: [[0, 0.5], [40, 0.1]]}}
  risk:
    points: {gate: [25, 10]}
    aversion: 1.5
    wind_directions: 10
    weather: {day: {stability: D, wind_speed: 4, temperature: 290, humidity: 0.6}}
    population: {places: [{at: [30, 8], people: 12}], presence: 0.7}
