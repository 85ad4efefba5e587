//! New questions without end.
//!
//! A topic proposes a question at random. The rules then work out its answer, and it is thrown
//! away unless it has the right size and, most often, a trap: a known mistake gives another answer.

mod frames;
mod holes;
mod programs;
mod revised_rules;
mod solving;
mod subtypes;
#[cfg(test)]
mod tests;
mod topics;
mod trees;
mod unification;

pub use topics::Topic;

use crate::exam::Key;
use crate::rules::Mistake;
use std::sync::Arc;
use tfae_syntax::{Language, Lines};

/// How many questions are proposed for one, and after how many the student's weak points no longer count.
const ATTEMPTS: u32 = 3_000;
const ATTEMPTS_AT_WEAK_POINTS: u32 = 60;
/// After so many that the sheet has already, a topic has no more.
const REPEATS: u32 = 40;
/// The most characters in a line of a question.
const PAGE: usize = 100;

/// What to practise.
#[derive(Clone)]
#[non_exhaustive]
pub struct Practice {
    pub topic: Topic,
    /// 1, 2 or 3.
    pub level: u8,
    /// The exam takes none.
    pub count: Option<usize>,
    /// One seed gives the same questions on every machine.
    pub seed: u64,
    pub language: Option<Language>,
    /// Known mistakes, as a `Lesson` has them. Questions that have one as a trap come up more often.
    pub weak_points: Vec<String>,
}

struct NewQuestion {
    language: Language,
    task: &'static str,
    /// Its lines, with the answers in blanks.
    body: String,
    /// `None` if its topic has no traps.
    traps: Option<Vec<Mistake>>,
}

/// The random choices for one sheet.
struct Maker {
    dice: fastrand::Rng,
    level: u8,
    languages: Vec<Language>,
    /// A throw that stays the same until a question is found, so that a rare answer is as likely as a common one.
    aim: u32,
    /// How many operations the holes of the present program have.
    operations: usize,
    /// It is unset after many tries, for a language whose frames allow only few programs.
    is_choosy: bool,
}

impl Maker {
    /// A throw does not depend on the size of `usize`.
    fn below(&mut self, bound: usize) -> usize {
        self.dice.u32(..bound as u32) as usize
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn by_level<T: Clone>(&self, options: [T; 3]) -> T {
        options[usize::from(self.level) - 1].clone()
    }
}

impl Practice {
    pub const MOST_QUESTIONS: usize = 50;
    const USUAL_QUESTIONS: usize = 5;

    pub fn new(topic: Topic, seed: u64) -> Practice {
        Practice { topic, level: 2, count: None, seed, language: None, weak_points: Vec::new() }
    }

    /// The questions with their answers, or else one line that says what can be asked for.
    pub fn sheet(&self) -> Result<String, String> {
        let topics = self.topics()?;
        let is_exam = self.topic.attempt.is_none();
        let language =
            self.language.or(self.topic.languages().first().copied()).unwrap_or(Language::Tfae);
        let mut text = format!("/* {} */\n// {}\n", language.title(), self.title());
        if is_exam {
            text += "marking: quiet\n";
        }
        let mut maker = self.maker();
        let mut made = Vec::new();
        for topic in topics {
            let question = self.question(topic, &mut maker, &made).ok_or_else(|| {
                format!("there are only {} different questions of this kind; ask for fewer, or for another level", made.len())
            })?;
            let own = Some(question.language)
                .filter(|&it| it != language)
                .map(|it| format!(", {}", it.name()));
            let whole = if topic.name() == "outcome" { ", all or nothing" } else { "" };
            let details = format!("{} points{}{whole}", topic.points, own.unwrap_or_default());
            text += &format!(
                "\nquestion {} ({details}): {}\n{}\n",
                made.len() + 1,
                question.task,
                question.body
            );
            made.push(question.body);
        }
        Ok(text)
    }

    /// The same questions as students get them.
    pub fn handout(&self) -> Result<String, String> {
        let key = Key::new(Arc::new(Lines::new(self.sheet()?)));
        Ok(key.or(Err("this seed gives a sheet with an error; try another"))?.handout())
    }

    fn title(&self) -> String {
        let what = if self.topic.attempt.is_none() {
            "Practice exam".into()
        } else {
            format!("Practice: {}", self.topic.name())
        };
        format!("{what}, level {}, seed {}", self.level, self.seed)
    }

    fn maker(&self) -> Maker {
        let mut dice = fastrand::Rng::with_seed(self.seed);
        let salt = self
            .topic
            .name()
            .bytes()
            .fold(u64::from(self.level), |salt, it| salt.wrapping_mul(31) + u64::from(it));
        let stream = dice.u64(..) ^ salt;
        dice.seed(stream);
        Maker {
            dice,
            level: self.level,
            languages: Vec::new(),
            aim: 0,
            operations: 0,
            is_choosy: true,
        }
    }

    /// One for each question.
    fn topics(&self) -> Result<Vec<Topic>, String> {
        let languages = self.topic.languages();
        let count = self.count.unwrap_or(Practice::USUAL_QUESTIONS);
        if !(1..=3).contains(&self.level) {
            Err("the levels are 1, 2 and 3".into())
        } else if self.topic.attempt.is_none() && (self.count.is_some() || self.language.is_some())
        {
            Err("the exam always has ten questions, in several languages, so it takes no count and no language".into())
        } else if self.topic.attempt.is_none() {
            Ok(Topic::of_the_exam().collect())
        } else if self.language.is_some_and(|it| !languages.contains(&it)) {
            Err(format!(
                "the languages of `{}` are: {}",
                self.topic.name(),
                Vec::from_iter(languages.iter().map(|it| it.name())).join(", ")
            ))
        } else if !(1..=Practice::MOST_QUESTIONS).contains(&count) {
            Err(format!("a sheet has from 1 to {} questions", Practice::MOST_QUESTIONS))
        } else {
            Ok(vec![self.topic; count])
        }
    }

    /// One that is not among those `made` so far.
    fn question(&self, topic: Topic, maker: &mut Maker, made: &[String]) -> Option<NewQuestion> {
        maker.languages = self.language.map_or(topic.languages().into(), |it| vec![it]);
        maker.aim = maker.dice.u32(..100);
        let needs_trap = maker.chance(maker.by_level([40, 85, 90]));
        let aims_at_weak_point = !self.weak_points.is_empty() && maker.chance(60);
        let mut repeats = 0;
        for attempt in 0..ATTEMPTS {
            // Some languages have no question with the answer that is aimed at, or none with a trap.
            if attempt % 100 == 99 {
                maker.aim = maker.dice.u32(..100);
            }
            maker.is_choosy = attempt < ATTEMPTS / 5;
            let Some(question) = topic.attempt?(maker) else { continue };
            let is_weak_point =
                |it: &Mistake| self.weak_points.iter().any(|belief| belief == it.entry().belief);
            let lacks_trap = question.traps.as_ref().is_some_and(|traps| {
                needs_trap && traps.is_empty() && maker.is_choosy
                    || aims_at_weak_point
                        && attempt < ATTEMPTS_AT_WEAK_POINTS
                        && !traps.iter().any(is_weak_point)
            });
            if made.contains(&question.body) {
                repeats += 1;
            } else if !lacks_trap && is_fit_to_print(&question.body) {
                return Some(question);
            }
            if repeats > REPEATS {
                break;
            }
        }
        None
    }
}

/// It fits the page, and its numbers are small.
fn is_fit_to_print(body: &str) -> bool {
    body.lines().all(|it| it.chars().count() <= PAGE)
        && body.split(|it: char| !it.is_ascii_digit()).all(|it| it.len() <= 2)
}
