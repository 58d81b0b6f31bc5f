//! The forward equations of a process whose clocks are all lifetimes or scheduled.

use std::sync::Arc;

use relitab_base::Result;

use crate::clocks::galerkin::forward::{ForwardIntegrator, PanelProbabilities, RateLink, RateNetwork};
use crate::clocks::galerkin::profile::RateProfile;
use crate::clocks::hazards::{Lifetime, WithHazards};
use crate::clocks::integrator::{IntegratorOptions, PanelIntegrator, SolvedPanel};
use crate::clocks::layout::ClockLayout;
use crate::limits::SAME_TIME;
use crate::process::clocks::Clock;
use crate::process::timed_rates::{TimeDependentRates, Variation};

/// An atom of a lifetime.
struct LifetimeAtom {
    time: f64,
    clock: u32,
    life: usize,
}

/// Integrates the forward equations, with each lifetime's hazard as a rate, and fires atoms and scheduled clocks
/// between the panels.
pub(super) struct KolmogorovIntegrator {
    layout: Arc<ClockLayout>,
    options: IntegratorOptions,
    forward: ForwardIntegrator,
    lives: Arc<[Lifetime]>,
    /// `None` if the rates are constant.
    profile: Option<RateProfile>,
    /// The atoms that are still to fire, the latest first.
    atoms: Vec<LifetimeAtom>,
    /// The index of the next firing in the schedule.
    next_firing: usize,
    opening_jumps: f64,
}

fn profile_for(variation: Variation) -> Option<RateProfile> {
    (variation != Variation::None).then(|| RateProfile::new(variation == Variation::Stepwise))
}

impl KolmogorovIntegrator {
    /// An integrator at time 0, and the distribution after whatever fires then.
    pub fn new(
        layout: Arc<ClockLayout>,
        options: IntegratorOptions,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<(Self, Vec<f64>)> {
        let process = &layout.process;
        let lives: Arc<[Lifetime]> = layout.general_laws().into_iter().map(Lifetime::new).collect::<Result<_>>()?;
        let life_of = |clock: &Clock| lives.iter().position(|life| life.law == clock.law).expect("each law is listed");
        let first_hazard = if process.variation == Variation::None { 1 } else { timed_rates.count() };

        let (mut links, mut clocks) = (Vec::new(), Vec::new());
        for from in 0..process.states() {
            let of_lives = layout.generals(from).flat_map(|clock| {
                clocks.push((clock.id, life_of(clock)));
                process
                    .clocks
                    .arrows(clock)
                    .map(|arrow| (arrow, (first_hazard + life_of(clock)) as u32, Some(clock.id)))
            });
            let arrows = process.arrows(from).map(|arrow| (arrow, 0, None)).chain(of_lives);
            links.extend(arrows.map(|(arrow, hazard, fired)| RateLink {
                from,
                to: Some(arrow.target),
                weight: arrow.weight,
                factors: [arrow.factor, hazard],
                worth: options.worth(process, from, fired, arrow.target),
            }));
        }
        clocks.sort_unstable();
        clocks.dedup();
        let mut atoms = Vec::new();
        for (clock, life) in clocks {
            atoms.extend(lives[life].law.atoms()?.iter().map(|atom| LifetimeAtom { time: atom.time, clock, life }));
        }
        atoms.sort_by(|first, second| second.time.total_cmp(&first.time).then(second.clock.cmp(&first.clock)));

        let variation = if lives.is_empty() { process.variation } else { Variation::Smooth };
        let profile = profile_for(variation);
        let network = Arc::new(RateNetwork::new(process.states(), links));
        let forward = ForwardIntegrator::new(network, process.chain.initial_vector(), options.panel_mesh.tolerance);
        let mut integrator =
            Self { layout, options, forward, lives, profile, atoms, next_firing: 0, opening_jumps: 0.0 };
        integrator.opening_jumps = integrator.fire(timed_rates)?.unwrap_or(0.0);
        let distribution = integrator.forward.distribution.clone();
        Ok((integrator, distribution))
    }

    /// An integrator of the same process that starts in one state, just before the turn of a firing, and its
    /// distribution. The process must have no lifetimes.
    pub fn restarted_in(&self, state: usize, time: f64, next_firing: usize) -> (Self, Vec<f64>) {
        let start: Vec<f64> = (0..self.layout.process.states()).map(|other| f64::from(other == state)).collect();
        let mut forward =
            ForwardIntegrator::new(self.forward.network.clone(), start.clone(), self.options.panel_mesh.tolerance);
        forward.time = time;
        forward.restart();
        let profile = profile_for(self.layout.process.variation);
        let (layout, options, lives) = (self.layout.clone(), self.options.clone(), self.lives.clone());
        (Self { layout, options, forward, lives, profile, atoms: Vec::new(), next_firing, opening_jumps: 0.0 }, start)
    }

    /// Fires all that is due. If anything is, it gives the jumps that are counted.
    fn fire(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<Option<f64>> {
        let (soon, mut jumps) = (self.forward.time * (1.0 + SAME_TIME), None);
        loop {
            let scheduled = self.layout.schedule.firing(self.next_firing).filter(|firing| firing.time <= soon);
            let goes_first = |atom: &mut LifetimeAtom| {
                atom.time <= soon
                    && scheduled
                        .is_none_or(|firing| !self.layout.process.precedences().contains(&(firing.clock, atom.clock)))
            };
            let counted = if let Some(LifetimeAtom { time, clock: id, life }) = self.atoms.pop_if(goes_first) {
                let (lives, share) = (self.lives.clone(), self.lives[life].law.hazard(time).unwrap_or(1.0));
                self.fire_a_share(share, |clock| clock.id == id && clock.law == lives[life].law, timed_rates)?
            } else if let Some(firing) = scheduled {
                self.next_firing += 1;
                self.fire_a_share(1.0, |clock| clock.id == firing.clock, timed_rates)?
            } else {
                if jumps.is_some() {
                    self.forward.restart();
                }
                return Ok(jumps);
            };
            jumps = Some(jumps.unwrap_or(0.0) + counted);
        }
    }

    fn fire_a_share(
        &mut self,
        share: f64,
        is_due: impl Fn(&Clock) -> bool,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<f64> {
        let (process, factors) = (&self.layout.process, self.layout.factors(self.forward.time, timed_rates)?);
        let (mut after, mut jumps) = (vec![0.0; process.states()], 0.0);
        for (state, mass) in self.forward.distribution.iter().enumerate() {
            let due = process.clocks.of(state).iter().find(|clock| is_due(clock));
            after[state] += mass * if due.is_some() { 1.0 - share } else { 1.0 };
            for arrow in due.into_iter().flat_map(|clock| process.clocks.arrows(clock)) {
                let moved = mass * share * arrow.at(&factors);
                after[arrow.target] += moved;
                jumps += moved * self.options.worth(process, state, due.map(|clock| clock.id), arrow.target);
            }
        }
        self.forward.distribution = after;
        Ok(jumps)
    }

    /// The next stretch, and the jumps within it that are counted.
    fn flow(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<(PanelProbabilities, f64)> {
        let (process, now) = (&self.layout.process, self.forward.time);
        let mut timed_rates = WithHazards {
            model: timed_rates,
            reads_the_model: process.variation != Variation::None,
            lives: &self.lives,
        };
        let piece = self.profile.as_mut().map(|profile| profile.after(now, &mut timed_rates)).transpose()?;
        if piece.is_some_and(|piece| piece.start == now && piece.starts_at_a_breakpoint) {
            self.forward.restart();
        }

        let next_firing =
            self.layout.schedule.time_of(self.next_firing)?.min(self.atoms.last().map_or(f64::MAX, |atom| atom.time));
        let limit = next_firing.min(self.options.end_of_the_count(now));
        let stretch = self.forward.advance(piece.map_or(limit, |piece| piece.end.min(limit)), piece);
        let jumps = if self.options.counted.is_some() { self.forward.flow(&stretch, piece) } else { 0.0 };
        Ok((stretch, jumps))
    }
}

impl PanelIntegrator for KolmogorovIntegrator {
    fn advance(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<SolvedPanel> {
        let (stretch, of_flows) = self.flow(timed_rates)?;
        let of_firings = self.fire(timed_rates)?;
        let closing = of_firings.map(|_| self.forward.distribution.clone());
        Ok(SolvedPanel { stretch, closing, jumps: of_flows + of_firings.unwrap_or(0.0), has_dropped: false })
    }

    fn opening_jumps(&self) -> f64 {
        self.opening_jumps
    }
}
