# A network to make your own. All values are placeholders.
# `natech run FILE` solves it, and `natech explain FILE T2.Fire` shows what a rule came to.
name: My tank farm

time: {unit: min, step: 10, horizon: 60}      # formulas read the time as t, and the step as dt

# Change one for a run with --set constants.deluge_pfd=0.2.
constants: {deluge_pfd: 0.05, deluge_cut: 0.5, threshold: 15, travel_time: 45 min}

# Nodes of the whole site. States default to [no, yes].
nodes:
  Crew:
    states: [away, arrived]
    rates: {away: {arrived: 1 / travel_time}}

# Each member of a group gets the group's nodes: T1.Fire, T2.Fire and so on.
groups:
  tank:
    defaults: {volume: 10000, value: 5e6, lit_by_flood: 0}
    members:                                  # or a table, as in members: tanks.csv
      T1: {lit_by_flood: 0.3}
      T2: {value: 20e6}
      T3: {value: 30e6}
    links:
      heat:                                   # burning tank: {receiver: kW/m²}
        T1: {T2: 32}
        T2: {T1: 22, T3: 22}
        T3: {T2: 22}
    formulas:
      # `over heat` runs over the tanks that heat this one, and Fire(t-1) is their state one step ago.
      Q: sum(heat * Fire(t-1) over heat) * (1 - deluge_cut * Deluge)
      ttf: 0.0167 * exp(9.877 - 2.667e-5 * volume - 1.13 * ln(Q))    # time to failure, min
    nodes:
      Deluge: {static: true, probability: 1 - deluge_pfd}            # static: drawn once for all times
      Fire:                                   # its parents are the nodes that its formulas read
        initial: {probability: lit_by_flood}
        table:                                # the first row that holds counts
          - {when: Fire(t-1), p: 1}
          - {when: Q >= threshold and Crew == away, p: probit(9.261 - 1.85 * ln(ttf))}
          - {p: 0}

expected: {fires: sum(Fire over tank)}

configurations:
  none: {do: {tank.Deluge: no}}
  deluge: {}

resilience:
  loss: sum(value * Fire over tank)
  total_value: sum(value over tank)
  baseline: none
