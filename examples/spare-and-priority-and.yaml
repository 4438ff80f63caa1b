name: A dynamic fault tree with a cold spare and a priority-AND
description: >
  Cooling is lost when the main pump and its spare have both failed, or when the switch fails before the main pump,
  so that the spare is never started. The figures are illustrative.

# Two events in the same step have no order. Here the switch counts as first in such a tie, and the spare starts to
# wear only in the step after the main pump fails. Both errors shrink in proportion to the step: with one of a day,
# NoCooling is within 0.3% of the continuous Markov chain after a year, and within 3% after a month.
time: {unit: d, step: 1, horizon: 365}
constants: {main_rate: 1e-4 /h, spare_rate: 2e-4 /h, switch_rate: 3e-5 /h}

nodes:
  Main:
    states: [ok, failed]
    rates: {ok: {failed: main_rate}}
  Switch:
    states: [ok, failed]
    rates: {ok: {failed: switch_rate}}
  Spare:                                      # cold: it cannot fail until it runs
    states: [ok, failed]
    rates:
      ok:
        failed: spare_rate * (Main(t-1) == failed)

  BothPumps: {when: Main == failed and Spare == failed}
  SwitchFirst:                                # priority-AND: the switch is already broken when the pump fails
    initial: no
    when: SwitchFirst(t-1) or (Switch == failed and Main == failed and Main(t-1) == ok)
  NoCooling: {parents: [BothPumps, SwitchFirst], gate: or}
