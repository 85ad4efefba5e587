//! Recovery by search, after CPCT+ (Diekmann and Tratt, 2020). At an error, small changes to the
//! tokens near it are tried in order of likelihood. The first that lets the parser go on is kept,
//! and becomes both the message and its quick fix.

mod habits;
mod numerals;
mod pattern;
mod slips;
mod splice;

pub(crate) use splice::Repair;

use crate::grammar;
use crate::input::{Input, Splice};
use crate::parser::{Obstacle, ObstacleKind, Parser, Scratch, Trial};
use crate::{Kind, Lexer};
use habits::Habits;

/// Trials may run this many tokens ahead of what the text has paid for. Past it, none are made.
pub(crate) const CREDIT: u32 = 300_000;
/// What each byte of text pays. So all the trials of a file take linear time.
pub(crate) const PAY: u32 = 4;
/// A repair is complete once the parser is this many tokens past the error, and between items;
const CLEAR: usize = 8;
/// or this many, and still inside a long one.
const FAR: usize = 300;
/// Where another error follows closely, a repair must get at least this far.
const PLAUSIBLE: usize = 4;
/// This many habits in a row are evidence enough for the first.
const CHAIN: usize = 3;

pub(crate) struct Search<'t, 's> {
    input: &'s mut Input<'t>,
    scratch: &'s mut Scratch,
    trusts_layout: bool,
    /// The tokens that trials have read, and the text has not yet paid for.
    pub(crate) debt: u32,
    /// The repairs so far, and the token up to which errors are left without one.
    repairs: Vec<Repair>,
    tolerated: usize,
}

/// How a trial ended.
struct Outcome {
    obstacle: Option<Obstacle>,
    has_skipped: bool,
    overruled_layout: bool,
}

/// The best candidate so far, where another error follows so closely that none is complete.
#[derive(Default)]
struct Furthest {
    reach: usize,
    repair: Option<Repair>,
}

impl Outcome {
    fn reach(&self) -> usize {
        self.obstacle.map_or(usize::MAX, |obstacle| obstacle.at)
    }
}

impl<'t, 's> Search<'t, 's> {
    pub(crate) fn new(
        input: &'s mut Input<'t>,
        scratch: &'s mut Scratch,
        trusts_layout: bool,
        debt: u32,
    ) -> Self {
        Search { input, scratch, trusts_layout, debt, repairs: Vec::new(), tolerated: 0 }
    }

    /// Repairs the errors of the item, one after another. The first repair may be `given`.
    pub(crate) fn repair_all(&mut self, given: Option<&Repair>) -> Vec<Repair> {
        self.repairs.extend(given.cloned());
        while let Some(obstacle) = self.next_obstacle() {
            match self.best_repair(obstacle) {
                Some(repair) => self.repairs.push(repair),
                None => self.tolerated = obstacle.at + 1,
            }
        }
        std::mem::take(&mut self.repairs)
    }

    /// Every habit and slip that would explain the item's first error, the likeliest first.
    pub(crate) fn alternatives(&mut self, file: &str) -> Vec<Repair> {
        let Some(obstacle) = self.next_obstacle() else { return Vec::new() };
        let words = Lexer::new(file, self.input.dialect).map(|it| &file[it.range]).collect();
        let mut habits = habits::near(self.input, 0, obstacle.at, &mut self.debt).likely;
        habits.retain(|habit| self.explains(obstacle, habit, CHAIN));
        if habits.first().is_some_and(|habit| habit.is_evident) {
            habits.retain(|habit| habit.is_evident);
            return habits;
        }
        let mut slips = slips::wide(self.input, obstacle.at, &words);
        slips.retain(|slip| self.attempt(obstacle, slip) == Some(usize::MAX));
        [habits, slips].concat()
    }

    fn next_obstacle(&mut self) -> Option<Obstacle> {
        let outcome = self.trial(None, self.tolerated, None)?;
        // Where the code has been indented properly so far, a repair must respect that.
        self.trusts_layout |= outcome.obstacle.is_some() && !outcome.overruled_layout;
        outcome.obstacle
    }

    /// The first token that a further repair may change.
    fn floor(&self) -> usize {
        self.repairs.last().map_or(0, Repair::floor).max(self.tolerated)
    }

    fn best_repair(&mut self, obstacle: Obstacle) -> Option<Repair> {
        let floor = self.floor();
        let error = obstacle.at;
        let mut furthest = Furthest::default();
        let misspellings = slips::misspellings(self.input, floor, error);
        if let Some(repair) = self.first_complete(obstacle, misspellings, &mut furthest) {
            return Some(repair);
        }
        let Habits { likely: habits, last_resort } =
            habits::near(self.input, floor, error, &mut self.debt);
        if let Some(habit) = habits.into_iter().find(|habit| self.explains(obstacle, habit, CHAIN))
        {
            return Some(habit);
        }
        if obstacle.kind == ObstacleKind::Understood {
            return None;
        }
        let token = self.input.token(error);
        let is_half_typed =
            obstacle.kind == ObstacleKind::Absence || token.lexeme.kind == Kind::Stray;
        let is_at_end =
            token.starts_line || token.lexeme.kind == Kind::Eof || token.lexeme.kind.is_closer();
        let mut likely = slips::doubles(self.input, floor, error);
        let mut others = slips::narrow(self.input, floor, error);
        if !is_half_typed {
            let adds_at_error = |it: &mut Repair| {
                !is_at_end || it.splices[0].at == error && it.splices[0].removed == 0
            };
            likely.extend(others.extract_if(.., adds_at_error));
        }
        if let Some(repair) = self.first_complete(obstacle, likely, &mut furthest) {
            return Some(repair);
        }
        // Half-typed code is best left as it is: the grammar's placeholders keep its features working.
        let tolerant = self.trial(None, error + 1, Some(obstacle))?;
        let tolerance =
            (!tolerant.has_skipped && (is_half_typed || is_at_end)).then(|| tolerant.reach());
        if tolerance == Some(usize::MAX) {
            return None;
        }
        let last = self.first_complete(
            obstacle,
            others.into_iter().chain(last_resort).collect(),
            &mut furthest,
        );
        last.or(furthest
            .repair
            .filter(|_| Some(furthest.reach) > tolerance && furthest.reach >= error + PLAUSIBLE))
    }

    /// The first of `candidates` that leaves no error in sight.
    fn first_complete(
        &mut self,
        obstacle: Obstacle,
        candidates: Vec<Repair>,
        furthest: &mut Furthest,
    ) -> Option<Repair> {
        for candidate in candidates {
            match self.attempt(obstacle, &candidate)? {
                usize::MAX => return Some(candidate),
                reach if reach > furthest.reach => {
                    *furthest = Furthest { reach, repair: Some(candidate) }
                }
                _ => {}
            }
        }
        None
    }

    /// Whether `habit` gets the parser past `obstacle`: to the end, to a later line, or to more habits.
    fn explains(&mut self, obstacle: Obstacle, habit: &Repair, links: usize) -> bool {
        let Some(outcome) = self.trial(Some(habit), self.tolerated, Some(obstacle)) else {
            return false;
        };
        let Some(next) = outcome.obstacle else { return true };
        if next.at < habit.floor().max(obstacle.at + 1) {
            return false;
        }
        let lines = (habit.floor().max(obstacle.at + 1)..next.at)
            .filter(|&at| self.input.token(at).starts_line)
            .count();
        let is_unrelated = next.at >= obstacle.at + CLEAR || next.kind == ObstacleKind::Understood;
        if links == 0 || lines > 0 && is_unrelated {
            return true;
        }
        self.repairs.push(habit.clone());
        let floor = self.floor();
        let more = habits::near(self.input, floor, next.at, &mut self.debt).likely;
        let goes_on = self.lacks_only_semicolon(next)
            || more.iter().any(|habit| self.explains(next, habit, links - 1));
        self.repairs.pop();
        goes_on
    }

    /// Most languages end a definition with its line, so that comes with their other habits.
    fn lacks_only_semicolon(&mut self, obstacle: Obstacle) -> bool {
        let semicolon = slips::insertion(self.input, obstacle.at, Kind::Semicolon);
        self.input.token(obstacle.at).starts_line
            && self.attempt(obstacle, &semicolon).is_some_and(|reach| reach > obstacle.at)
    }

    /// How far the parser gets with `candidate`. `None` if there is no credit left.
    fn attempt(&mut self, obstacle: Obstacle, candidate: &Repair) -> Option<usize> {
        Some(self.trial(Some(candidate), self.tolerated, Some(obstacle))?.reach())
    }

    /// Parses to the end of the item; to get past an obstacle, until it is clear of that.
    fn trial(
        &mut self,
        candidate: Option<&Repair>,
        tolerated: usize,
        past: Option<Obstacle>,
    ) -> Option<Outcome> {
        if self.debt >= CREDIT {
            return None;
        }
        let splices = splices(self.repairs.iter().chain(candidate));
        let trial =
            Trial { tolerated, end: past.map_or(usize::MAX, |it| it.at + FAR), ..Trial::default() };
        let mut parser = Parser::new(self.input, self.scratch, &splices, Some(trial));
        parser.trusts_layout = self.trusts_layout;
        let mut goes_on = grammar::item(&mut parser);
        // An item may have ended only because of the mistake, which then shows in the next.
        while !parser.at(Kind::Eof) && past.map_or(goes_on, |it| parser.index() < it.at + CLEAR) {
            goes_on = grammar::item(&mut parser) && past.is_some();
        }
        self.debt = self.debt.saturating_add((parser.work() + splices.len()) as u32);
        let Trial { obstacle, has_skipped, .. } = parser.trial?;
        Some(Outcome { obstacle, has_skipped, overruled_layout: parser.overruled_layout })
    }
}

/// In order. A repair may lie between the splices of an earlier one, as inside a pair of braces.
pub(crate) fn splices<'r>(repairs: impl IntoIterator<Item = &'r Repair>) -> Vec<Splice> {
    let mut all = Vec::new();
    for repair in repairs {
        let first = &repair.splices[0];
        let continues =
            first.removed == 0 && first.inserted.first().is_some_and(|it| it.0 != Kind::LBrace);
        let is_inner = all.last().is_some_and(|last: &Splice| {
            last.at > first.at || last.at == first.at && continues && last.removed == 0
        });
        for splice in &repair.splices {
            let place =
                if is_inner { all.partition_point(|it| it.at < splice.at) } else { all.len() };
            all.insert(place, splice.clone());
        }
    }
    all
}

/// Whether the first lines start with consecutive numbers.
pub(crate) fn is_listing(input: &mut Input) -> bool {
    const LOOKAHEAD: usize = 200;
    let mut starts: Vec<usize> = (0..LOOKAHEAD)
        .filter(|&at| input.token(at).starts_line && input.kind(at) != Kind::Eof)
        .collect();
    starts.truncate(3);
    let numbers: Option<Vec<u32>> =
        starts.into_iter().map(|at| input.spelled(at).parse().ok()).collect();
    numbers.is_some_and(|it| {
        it.len() > 1 && it.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
    })
}
