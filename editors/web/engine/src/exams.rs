//! New questions, their marks and their solutions, and the marks of a class.

use crate::data::ts;
use crate::{Session, scratch};
use serde::Serialize;
use std::sync::Arc;
use tfae_analysis::{
    Budget, DerivationFormat, DerivationKind, DerivationOptions, DocumentKind, Lesson, Lines,
    MarkedWork, Notation, Practice, QuestionMark, Sheet, Topic,
};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct TopicEntry {
    name: &'static str,
    asks_for: &'static str,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Exercise {
    sheet: String,
    handout: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Mark {
    label: String,
    points: f64,
    earned: f64,
    /// Why points were lost, and what would be right.
    reasons: Vec<String>,
    /// The known mistakes in it.
    mistakes: Vec<&'static str>,
    is_untouched: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ClassMarks {
    /// For each submission: its total, and how many of its answers need review.
    totals: Vec<(f64, usize)>,
    report: String,
}

fn sheet_of(text: &str) -> Result<Sheet, String> {
    Sheet::new(Arc::new(Lines::new(text)))
        .or(Err("this needs a sheet that has no errors and nothing open".into()))
}

fn mark(own: &QuestionMark, untouched: &QuestionMark) -> Mark {
    let lesson =
        |it: &Lesson| it.line.map_or(it.text.clone(), |line| format!("line {line}: {}", it.text));
    Mark {
        label: own.label.clone(),
        points: own.points,
        earned: own.earned,
        reasons: own.notes.iter().cloned().chain(own.lessons.iter().map(lesson)).collect(),
        mistakes: own.lessons.iter().filter_map(|it| it.mistake).collect(),
        is_untouched: own.work == untouched.work,
    }
}

#[wasm_bindgen]
impl Session {
    pub fn topics(&self) -> Vec<Ts<TopicEntry>> {
        Topic::ALL
            .iter()
            .map(|it| ts(TopicEntry { name: it.name(), asks_for: it.asks_for() }))
            .collect()
    }

    /// One question, or an exam.
    pub fn practice(
        &self,
        topic: &str,
        level: u8,
        seed: u32,
        weak_points: Vec<String>,
    ) -> Result<Ts<Exercise>, String> {
        let topic = Topic::named(topic).ok_or("there is no such topic")?;
        let mut practice = Practice::new(topic, seed.into());
        practice.level = level;
        practice.count = (!topic.languages().is_empty()).then_some(1);
        practice.weak_points = weak_points;
        let sheet = practice.sheet()?;
        Ok(ts(Exercise { handout: sheet_of(&sheet)?.handout(), sheet }))
    }

    /// Those of the open text, by `sheet`.
    pub fn marks(&self, sheet: &str) -> Result<Vec<Ts<Mark>>, String> {
        let sheet = sheet_of(sheet)?;
        let untouched = sheet.mark(Arc::new(Lines::new(sheet.handout()))).marks;
        let own = sheet.mark(self.document.lines().clone()).marks;
        Ok(own.iter().zip(&untouched).map(|(own, untouched)| ts(mark(own, untouched))).collect())
    }

    /// Of the open sheet: each question's answer, and then the trees that show why.
    pub fn solution(&self, columns: usize) -> Result<Vec<String>, String> {
        let sheet = sheet_of(self.document.text())?;
        let format = DerivationFormat::Text { width: columns };
        let mut options = DerivationOptions::default();
        options.notation = Some(Notation::Paper);
        let mut pieces = Vec::new();
        for (question, solution) in sheet.questions().iter().zip(sheet.solutions()) {
            pieces.push(format!("question {}\n{solution}", question.label));
            let dialect = question.language.unwrap_or(self.dialect());
            let own = self.document.derive(
                DerivationKind::Typing,
                None,
                Some(question.range.end()),
                Budget::LIVE,
                options,
            );
            pieces.extend(own.ok().map(|it| it.render(format)));
            for (kind, query) in queries(&solution) {
                let tree = scratch(&query, DocumentKind::Program(dialect)).answer(
                    kind,
                    Budget::LIVE,
                    options,
                );
                pieces.extend(tree.and_then(Result::ok).map(|it| it.render(format)));
            }
        }
        Ok(pieces)
    }

    /// By the open sheet. Each of `texts` has its name in `names`.
    pub fn class(
        &self,
        names: Vec<String>,
        texts: Vec<String>,
        remarks: Vec<String>,
    ) -> Result<Ts<ClassMarks>, String> {
        let sheet = sheet_of(self.document.text())?;
        let work = |(who, text): (String, String)| {
            let mut work = MarkedWork::default();
            work.who = who;
            work.marks = sheet.mark(Arc::new(Lines::new(text))).marks;
            work
        };
        let class = Vec::from_iter(names.into_iter().zip(texts).map(work));
        let totals = class
            .iter()
            .map(|it| (it.total(), it.marks.iter().filter(|it| it.review.is_some()).count()))
            .collect();
        Ok(ts(ClassMarks { totals, report: sheet.report(&class, &remarks, &[]) }))
    }

    pub fn warnings(&self) -> Vec<String> {
        sheet_of(self.document.text()).map_or(Vec::new(), |it| it.warnings())
    }
}

/// What to ask for the tree behind each short answer of a question that we have made.
fn queries(solution: &str) -> Vec<(DerivationKind, String)> {
    let definitions =
        solution.split("answer: ").next().filter(|it| it.starts_with('e')).unwrap_or_default();
    let query = |line: &str| match (line.rsplit_once(" ⇒ "), line.rsplit_once(" : ")) {
        _ if line.ends_with("endless") || solution.contains('─') => None,
        (Some((subject, _)), _) => {
            Some((DerivationKind::Evaluation, format!("{definitions}{subject}")))
        }
        (None, Some((subject, _))) => {
            Some((DerivationKind::Typing, format!("{definitions}{subject}")))
        }
        (None, None) => Some((DerivationKind::Typing, line.replace(" X ", " <: "))),
    };
    solution.lines().filter_map(|it| query(it.strip_prefix("answer: ")?)).collect()
}
