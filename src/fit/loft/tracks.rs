//! One parameter for all sections.
//!
//! A track follows a corner, a bend or a guide from section to section, and is at one value of v on all of
//! them. On a section that has no such mark it goes where its neighbours take it. Only neighbouring sections are
//! compared, so a twist may add up to any angle.

use super::input::Input;
use super::outline::{Mark, Outline, wrapped};
use super::profile::Profile;
use crate::spatial::Map;
use crate::{Result, memory};

/// The most tracks of one loft.
const MOST_TRACKS: usize = 512;
/// How far a track may slide to reach a mark: where both sections have as many, where it was on a mark,
/// and where it was not. Along open sections a slide is no twist, and the second holds for both.
const REACH: [f64; 3] = [0.3, 0.125, 0.02];
/// Matching a convex mark with a hollow one costs as much as this squared slide.
const UNLIKE: f64 = 0.05;
/// A ring's tracks must come back this near to where they started.
const RETURN: f64 = 0.1;

/// Where the sections are at each v.
pub(super) struct Matching {
    /// For each section, from v to its own parameter.
    pub maps: Vec<Map>,
    /// The rising v at which some section has a corner. A seam that is one is at 1.
    pub creases: Vec<f64>,
    /// The v of each guide.
    pub guides: Vec<f64>,
    pub outlines: Vec<Outline>,
}

/// Places on one section and on the next that belong together; both rise, within one turn.
struct Pairs {
    all: Vec<[f64; 2]>,
    closed: bool,
    /// What holds round a closed section while there are none.
    shift: f64,
}

impl Pairs {
    /// The pairs before and after `t` on the section `side`, and `t` in the same turn as those.
    fn round(&self, t: f64, side: usize) -> (usize, [[f64; 2]; 2], f64) {
        let first = self.all.first().copied().unwrap_or([0.0, self.shift]);
        let t = if self.closed { first[side] + (t - first[side]).rem_euclid(1.0) } else { t };
        let k = self.all.partition_point(|pair| pair[side] <= t).max(1);
        let before = self.all.get(k - 1).copied().unwrap_or(first);
        (k, [before, self.all.get(k).copied().unwrap_or(first.map(|t| t + 1.0))], t)
    }

    /// The place on the other section for `t` on this `side`.
    fn carried(&self, t: f64, side: usize) -> f64 {
        let (_, [before, after], t) = self.round(t, side);
        let fraction = (t - before[side]) / (after[side] - before[side] + f64::MIN_POSITIVE);
        before[1 - side] + fraction * (after[1 - side] - before[1 - side])
    }

    fn slide(&self, from: f64, to: f64) -> f64 {
        let step = to - self.carried(from, 0);
        if self.closed { wrapped(step) } else { step }
    }

    /// Adds a pair, unless it would cross another.
    fn add(&mut self, from: f64, to: f64) -> Result<bool> {
        let (k, [before, after], start) = self.round(from, 0);
        let pair = [start, self.carried(from, 0) + self.slide(from, to)];
        if !self.all.is_empty()
            && !(0..2).all(|side| before[side] < pair[side] && pair[side] < after[side])
        {
            return Ok(false);
        }
        memory::reserve(&mut self.all, 1)?;
        self.all.insert(k.min(self.all.len()), pair);
        Ok(true)
    }
}

/// A section's marks, and for each guide the index of its mark or else the end that it meets.
struct Marks {
    all: Vec<Mark>,
    guides: Vec<Meeting>,
}

#[derive(Clone, Copy, PartialEq)]
enum Meeting {
    At(usize),
    End(bool),
}

/// The tracks so far.
#[derive(Default)]
struct Tracks {
    /// For each section, the parameter of each track that has begun. Track 0 is the first section's start.
    places: Vec<Vec<f64>>,
    steps: Vec<Pairs>,
    /// For each track, its mark on the latest section.
    latest: Vec<Option<Mark>>,
    is_crease: Vec<bool>,
    /// The track or the end of each guide.
    guides: Vec<Meeting>,
}

impl Matching {
    /// It turns the profiles to run one way.
    pub fn new(input: &mut Input) -> Result<Self> {
        let outlines = oriented(input)?;
        let full = memory::collected((0..outlines.len()).filter(|&i| !input.profiles[i].is_tip()))?;
        let mut tracks = Tracks::default();
        let again = input.is_ring.then_some(full[0]);
        for (k, i) in full.iter().copied().chain(again).enumerate() {
            let (marks, before) = (Marks::of(input, i, &outlines[i])?, full[k.max(1) - 1]);
            let shift = match input.closed && k > 0 {
                true => outlines[i].shift_from(&outlines[before], input.monitor)?,
                false => 0.0,
            };
            input.monitor.work(50 * marks.all.len() * (marks.all.len() + tracks.latest.len()))?;
            let all = if input.closed { Vec::new() } else { vec![[0.0; 2], [1.0; 2]] };
            if let Some(fault) = tracks.advance(
                &marks,
                Pairs { all, closed: input.closed, shift },
                k < full.len(),
            )? {
                fail!(Degenerate at i, "sections[{i}] cannot be matched with sections[{before}]: {fault}");
            }
        }
        tracks.trace_back()?;
        if input.is_ring && !tracks.close_ring() {
            let last = full.len() - 1;
            fail!(Degenerate at last, "sections[{last}] cannot be matched with sections[0]: round the ring, a corner comes back as another");
        }
        tracks.matching(input, &full, outlines)
    }
}

/// The outline of each profile, once they all run one way. That of a tube makes its normal point out.
fn oriented(input: &mut Input) -> Result<Vec<Outline>> {
    let (monitor, profiles) = (input.monitor, &mut input.profiles);
    let mut outlines = memory::try_collected(profiles.iter().map(|own| Outline::of(own, monitor)))?;
    let first = usize::from(profiles[0].is_tip());
    for i in first..profiles.len() - usize::from(profiles[profiles.len() - 1].is_tip()) {
        let turns = if i == first {
            let travel = outlines[1].middle - outlines[0].middle;
            input.closed && outlines[i].normal.is_some_and(|normal| normal.dot(&travel) > 0.0)
        } else {
            outlines[i]
                .runs_against(&outlines[i - 1], profiles[i - 1..=i].iter().all(Profile::is_round))
        };
        if turns {
            profiles[i].reverse();
            outlines[i] = Outline::of(&profiles[i], monitor)?;
        }
    }
    let last = profiles.len() - 1;
    if input.is_ring
        && outlines[0]
            .runs_against(&outlines[last], profiles[0].is_round() && profiles[last].is_round())
    {
        fail!(Degenerate at last, "sections[{last}] cannot be matched with sections[0]: round the ring, they come to run opposite ways");
    }
    Ok(outlines)
}

impl Marks {
    fn of(input: &Input, i: usize, outline: &Outline) -> Result<Self> {
        let profile = &input.profiles[i];
        if profile.corners.len() > MOST_TRACKS {
            fail!(Limit at i, "sections[{i}] has {} corners; the limit is {MOST_TRACKS}", profile.corners.len());
        }
        let mut marks = Self { all: outline.marks(profile)?, guides: Vec::new() };
        let mut places = Vec::new();
        for g in 0..input.guides.len() {
            let t = super::guides::meeting(input, g, i)?[0];
            // A guide along an edge meets the corner itself.
            let corners = marks.all.iter().filter(|mark| mark.is_corner).map(|mark| mark.t);
            let stops = corners.chain([0.0, 1.0].into_iter().filter(|_| !input.closed));
            let gap = |own: &f64| (profile.at(*own).0 - profile.at(t).0).norm();
            let stop = stops
                .min_by(|a, b| gap(a).total_cmp(&gap(b)))
                .filter(|stop| gap(stop) <= input.tolerance);
            if stop.is_none() {
                marks.all.retain(|mark| {
                    mark.is_corner
                        || places.contains(&mark.t)
                        || wrapped(mark.t - t).abs() > REACH[1]
                });
                memory::push(&mut marks.all, Mark { t, is_corner: false, is_convex: true })?;
            }
            places.push(stop.unwrap_or(t));
        }
        marks.all.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        let meeting = |&t: &f64| {
            marks.all.iter().position(|mark| mark.t == t).map_or(Meeting::End(t > 0.5), Meeting::At)
        };
        marks.guides = places.iter().map(meeting).collect();
        Ok(marks)
    }
}

impl Tracks {
    /// Takes the tracks on to a section with these `marks`, of which the rest begin new ones if they `may`.
    /// `Some` says why that cannot be done.
    fn advance(
        &mut self,
        marks: &Marks,
        mut pairs: Pairs,
        may: bool,
    ) -> Result<Option<&'static str>> {
        let is_first = self.places.is_empty();
        if is_first {
            (self.latest, self.is_crease) = (vec![None], vec![false]);
        }
        let before = self.places.last().map_or(&[0.0][..], |places| places);
        let mut taken = memory::filled(None, marks.all.len())?;
        for (&track, &mark) in self.guides.iter().zip(&marks.guides) {
            match (track, mark) {
                (Meeting::At(track), Meeting::At(k))
                    if pairs.add(before[track], marks.all[k].t)? =>
                {
                    taken[k] = Some(track)
                }
                (Meeting::End(own), Meeting::End(other)) if own == other => {}
                _ => return Ok(Some("the guides meet them in another order")),
            }
        }
        for (track, k) in self.offers(before, marks, &pairs)? {
            if taken[k].is_none()
                && !taken.contains(&Some(track))
                && pairs.add(before[track], marks.all[k].t)?
            {
                taken[k] = Some(track);
            }
        }
        let wrap = |t: f64| if pairs.closed { t.rem_euclid(1.0) } else { t };
        let mut places = memory::collected(before.iter().map(|&t| wrap(pairs.carried(t, 0))))?;
        self.latest.fill(None);
        for (&mark, track) in marks.all.iter().zip(&mut taken) {
            if track.is_none() && may {
                *track = Some(places.len());
                memory::push(&mut places, mark.t)?;
                memory::push(&mut self.latest, None)?;
                memory::push(&mut self.is_crease, false)?;
            }
            if let Some(track) = *track {
                (places[track], self.latest[track]) = (mark.t, Some(mark));
                self.is_crease[track] |= mark.is_corner;
            }
        }
        if is_first {
            let track =
                |&own: &Meeting| if let Meeting::At(k) = own { Meeting::At(k + 1) } else { own };
            self.guides = marks.guides.iter().map(track).collect();
        }
        memory::push(&mut self.steps, pairs)?;
        memory::push(&mut self.places, places)?;
        Ok((self.latest.len() > MOST_TRACKS)
            .then_some("up to there, too many corners have no partner"))
    }

    /// Tracks and marks that may belong together, the likeliest first.
    fn offers(&self, before: &[f64], marks: &Marks, pairs: &Pairs) -> Result<Vec<(usize, usize)>> {
        let mut offers = Vec::new();
        for only_corners in [true, false] {
            let counts = |mark: &Mark| mark.is_corner || !only_corners;
            let mut tracks = memory::collected(
                (0..before.len()).filter(|&k| self.latest[k].as_ref().is_some_and(counts)),
            )?;
            tracks.sort_unstable_by(|&a, &b| before[a].total_cmp(&before[b]));
            let own = memory::collected((0..marks.all.len()).filter(|&k| counts(&marks.all[k])))?;
            if !offers.is_empty() || tracks.len() != own.len() {
                continue;
            }
            // As many on both: each goes to the one that is so many further round.
            let partners =
                |by: usize| tracks.iter().copied().zip(own.iter().copied().cycle().skip(by));
            let cost = |by: usize| {
                let (mut sum, mut last) = (0.0, None::<[f64; 3]>);
                for (track, k) in partners(by) {
                    let (from, to) = (pairs.carried(before[track], 0), marks.all[k].t);
                    let slide =
                        last.map_or(pairs.slide(before[track], to), |[old_from, old_to, slide]| {
                            slide + (to - old_to).rem_euclid(1.0)
                                - (from - old_from).rem_euclid(1.0)
                        });
                    let is_like = self.latest[track]
                        .is_some_and(|mark| mark.is_convex == marks.all[k].is_convex);
                    sum += if slide.abs() > REACH[0] {
                        f64::INFINITY
                    } else {
                        slide * slide + UNLIKE * f64::from(!is_like)
                    };
                    last = Some([from, to, slide]);
                }
                (sum, by)
            };
            let turns = if pairs.closed { own.len() } else { own.len().min(1) };
            if let Some((_, by)) = (0..turns)
                .map(cost)
                .filter(|own| own.0.is_finite())
                .min_by(|a, b| a.0.total_cmp(&b.0))
            {
                offers = memory::collected(partners(by))?;
            }
        }
        let mut near = Vec::new();
        for (track, &from) in before.iter().enumerate().skip(1) {
            for (k, mark) in marks.all.iter().enumerate() {
                let is_like = self.latest[track].is_some_and(|own| own.is_convex == mark.is_convex);
                let fraction = pairs.slide(from, mark.t).abs()
                    / REACH[if is_like || !pairs.closed { 1 } else { 2 }];
                if fraction < 1.0 {
                    memory::push(&mut near, (fraction, track, k))?;
                }
            }
        }
        near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        memory::collected(offers.into_iter().chain(near.iter().map(|&(_, track, k)| (track, k))))
    }

    /// Gives each section the tracks that begin after it.
    fn trace_back(&mut self) -> Result<()> {
        for k in (1..self.places.len()).rev() {
            let (known, pairs) = (self.places[k - 1].len(), &self.steps[k]);
            let wrap = |t: f64| if pairs.closed { t.rem_euclid(1.0) } else { t };
            let more = memory::collected(
                self.places[k][known..].iter().map(|&t| wrap(pairs.carried(t, 1))),
            )?;
            memory::reserve(&mut self.places[k - 1], more.len())?;
            self.places[k - 1].extend(more);
        }
        Ok(())
    }

    /// Drops the first section's second visit. A ring without marks shares out the twist that it is left with.
    fn close_ring(&mut self) -> bool {
        let (again, count) = (self.places.pop().unwrap_or_default(), self.places.len() as f64);
        let left = |track: usize| wrapped(again[track] - self.places[0][track]);
        if again.len() > 1 {
            return (1..again.len()).all(|track| left(track).abs() < RETURN);
        }
        let twist = left(0);
        self.places.iter_mut().zip(0..).for_each(|(own, k)| own[0] -= twist * f64::from(k) / count);
        true
    }

    /// The places belong to the sections that are `full`.
    fn matching(&self, input: &Input, full: &[usize], outlines: Vec<Outline>) -> Result<Matching> {
        let mut order = memory::collected(1..self.is_crease.len())?;
        let seam = order
            .iter()
            .copied()
            .filter(|_| input.closed)
            .max_by_key(|&k| (self.is_crease[k], std::cmp::Reverse(k)))
            .unwrap_or(0);
        let start = |places: &[f64]| if input.closed { places[seam] } else { 0.0 };
        let offset = |places: &[f64], track: usize| (places[track] - start(places)).rem_euclid(1.0);
        let v = |track: usize| {
            self.places.iter().map(|places| offset(places, track)).sum::<f64>() / full.len() as f64
        };
        let values = memory::collected((0..self.is_crease.len()).map(v))?;
        order.retain(|&track| track != seam);
        order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
        let listed = |of: &dyn Fn(usize) -> f64, start: f64| {
            memory::collected(
                [0.0]
                    .into_iter()
                    .chain(order.iter().map(|&track| of(track)))
                    .chain([1.0])
                    .map(|t| start + t),
            )
        };
        let mut maps = memory::collected(outlines.iter().map(|_| Map::identity()))?;
        for (&i, places) in full.iter().zip(&self.places) {
            maps[i] = Map {
                from: listed(&|track| values[track], 0.0)?,
                to: listed(&|track| offset(places, track), start(places))?,
            };
        }
        let inner =
            order.iter().filter(|&&track| self.is_crease[track]).map(|&track| values[track]);
        let mut creases = memory::collected(inner.chain(self.is_crease[seam].then_some(1.0)))?;
        creases.dedup_by(|a, b| *a - *b < 1e-9);
        let guide = |&own: &Meeting| match own {
            Meeting::At(track) => values[track],
            Meeting::End(is_last) => f64::from(is_last),
        };
        Ok(Matching { maps, creases, guides: self.guides.iter().map(guide).collect(), outlines })
    }
}
