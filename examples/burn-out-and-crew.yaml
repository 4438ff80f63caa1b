name: Spill fires that burn out, one pump house, and a crew on its way
description: Rules that a plant file does not have. The figures are illustrative.

time: {unit: min, step: 10, horizon: 100}
constants: {travel_time: 45, cooling: 0.7, fire_lasts: 30}

nodes:
  Pumps: {static: true, states: [lost, running], true_state: running, probability: 0.6}
  Crew:
    states: [away, arrived]
    rates: {away: {arrived: 1 / travel_time}}

groups:
  tank:
    defaults: {volume: 8000, value: 5e6, lit_by_flood: 0, deluge: 1}
    members:                                  # two rows of three
      A1: {lit_by_flood: 0.3}
      A2: {}
      A3: {value: 9e6}
      B1: {}
      B2: {value: 12e6}
      B3: {lit_by_flood: 0.05}
    links:
      heat:
        A1: {A2: 24, B1: 19}
        A2: {A1: 21, A3: 24, B2: 19}
        A3: {A2: 21, B3: 19}
        B1: {A1: 17, B2: 24}
        B2: {A2: 17, B1: 21, B3: 24}
        B3: {A3: 17, B2: 21}
    formulas:
      passed: (1 - 0.4 * deluge * (Pumps == running)) * if(Crew(t-1) == arrived, cooling, 1)
      Q: passed * sum(heat * Burning(t-1) over heat)
      ttf: 0.0167 * exp(9.877 - 2.667e-5 * volume - 1.13 * ln(Q))
      fire_steps: ceil(fire_lasts / dt)
    nodes:
      Lit:
        initial: {probability: lit_by_flood}
        table:
          - {when: Lit(t-1), p: 1}
          - {when: Q >= 15, p: probit(9.261 - 1.85 * ln(ttf))}
          - {p: 0}
      Age:                                    # steps since it caught fire
        states: 0..fire_steps
        initial: 0
        value: min(fire_steps, Age(t-1) + Lit(t-1))
      Burning: {when: Lit and Age * dt < fire_lasts}

expected: {fires: sum(Burning over tank)}

configurations:
  none: {do: {Crew: away}, set: {groups.tank.defaults.deluge: 0}}
  deluge: {do: {Crew: away}}
  deluge and crew: {}
  crew on site from 20 min: {do: {Crew(2..): arrived}}

resilience:
  loss: sum(value * Lit over tank)
  total_value: sum(value over tank)
  baseline: none
