//! Derivations as worksheets, and the parts of judgements as a worksheet has them.

use super::Setting;
use super::figure::{Figure, Line};
use super::names::{LEGEND, Namer, Style};
use crate::base::text::{MAX_FILE_SIZE, OPEN};
use crate::terms::{Context, Judgement, Node, Term, Thing, Tree, Type, Value};

pub(super) fn render(
    tree: &Tree,
    setting: &Setting,
    blanks: usize,
    seed: u64,
    blank: fn(&str) -> String,
) -> Result<String, &'static str> {
    written(tree, setting, |figure| {
        if blanks > 0 {
            blank_out(figure, blanks, seed, blank);
        }
    })
}

fn written(
    tree: &Tree,
    setting: &Setting,
    hide: impl FnOnce(&mut Figure),
) -> Result<String, &'static str> {
    setting
        .dialect
        .on_paper()
        .map_err(|_| "worksheets are for the six course languages, and not for Flang")?;
    if !setting.is_as_written && tree.iter().any(|node| node.error.is_some()) {
        return Err("the derivation fails, so there is no right worksheet for it");
    }
    let mut figure = Figure::new(tree, setting, Style::Worksheet);
    let mut given = Namer::new(tree, setting, Style::Worksheet);
    figure.legend.extend(
        setting
            .given
            .iter()
            .map(|(name, context)| (name.to_string(), given.definition(context, 0))),
    );
    hide(&mut figure);
    let (definitions, steps) = lines(&figure)?;
    let gap = (!definitions.is_empty()).then(String::new);
    let all = [format!("/* {} */", setting.dialect.title())]
        .into_iter()
        .chain(definitions)
        .chain(gap)
        .chain(steps);
    let text: String = all.map(|line| line + "\n").collect();
    if text.len() > MAX_FILE_SIZE {
        return Err("the worksheet would be larger than 16 MiB, the most that tfae reads");
    }
    Ok(text)
}

/// The root of `tree`, with its result and its premises left to do.
pub(super) fn unsolved(tree: &Tree, setting: &Setting) -> Result<String, &'static str> {
    let root = Node {
        error: tree.iter().find_map(|it| it.error.clone()),
        ..Node::new(tree[0].judgement.clone(), None, true)
    };
    let mut stump = vec![root];
    if tree[0].premises.iter().any(|&it| tree[it].is_step()) {
        stump[0].premises.push(1);
        stump.push(Node::new(Judgement::Open, None, true));
    }
    written(&stump, setting, |figure| {
        (figure.lines[0].result, figure.lines[0].rule) = (OPEN.into(), String::new())
    })
}

fn lines(figure: &Figure) -> Result<(Vec<String>, Vec<String>), &'static str> {
    let definitions: Vec<String> =
        figure.legend.iter().map(|(name, meaning)| format!("{name} = {meaning}")).collect();
    let mut steps = Vec::new();
    let mut pending = vec![(0, 0)];
    while let Some((index, depth)) = pending.pop() {
        let line: &Line = &figure.lines[index];
        let margin = "  ".repeat(depth);
        let rule = if matches!(&*line.rule, "" | "?") {
            String::new()
        } else {
            format!("    by {}", line.rule)
        };
        steps.push(format!("{margin}{}{rule}", line.judgement()));
        steps.extend(line.conditions.iter().map(|(text, _)| format!("{margin}  {text}")));
        pending.extend(line.premises.iter().rev().map(|&premise| (premise, depth + 1)));
    }
    let is_cut = figure.lines.iter().any(|line| line.is_folded)
        || definitions.iter().chain(&steps).any(|it| it.contains('…'));
    if is_cut {
        Err("the derivation is too large to be written out in full")
    } else {
        Ok((definitions, steps))
    }
}

#[derive(Clone, Copy)]
enum HiddenPart {
    Result,
    Context,
    Premise,
}

/// Puts what `hide` makes of the answer in `count` places, or in all that there are.
fn blank_out(figure: &mut Figure, count: usize, seed: u64, hide: fn(&str) -> String) {
    let mut dice = fastrand::Rng::with_seed(seed);
    let mut places = Vec::new();
    for (index, line) in figure.lines.iter_mut().enumerate() {
        // Side conditions and the names of rules would give the answers away.
        (line.conditions, line.rule) = Default::default();
        let is_about_types = line.context.is_empty();
        places.extend((!is_about_types).then_some((index, HiddenPart::Result)));
        places.extend((!is_about_types && index > 0).then_some((index, HiddenPart::Context)));
    }
    // A whole leaf takes the place of its two parts, while enough others are left.
    for index in (1..figure.lines.len()).filter(|&index| figure.lines[index].premises.is_empty()) {
        if figure.lines[index].context.is_empty() || places.len() > count && dice.u8(..2) == 0 {
            let first = places.partition_point(|it| it.0 < index);
            let end = places.partition_point(|it| it.0 <= index);
            places.splice(first..end, [(index, HiddenPart::Premise)]);
        }
    }
    dice.shuffle(&mut places);
    for (index, blank) in places.into_iter().take(count) {
        let line = &mut figure.lines[index];
        match blank {
            HiddenPart::Result => line.result = hide(&line.result),
            HiddenPart::Context => line.context = hide(&line.context),
            HiddenPart::Premise => {
                *line = Line { subject: hide(&line.judgement()), ..Line::default() }
            }
        }
    }
}

/// Words single judgements and their parts.
pub(crate) struct Phrases<'a>(Namer<'a>, &'a Setting);

impl<'a> Phrases<'a> {
    pub(crate) fn new(setting: &'a Setting) -> Self {
        Phrases(Namer::new(&Tree::new(), setting, Style::Worksheet), setting)
    }

    pub(crate) fn context(&mut self, context: &Context) -> String {
        self.0.context(context)
    }

    pub(crate) fn ty(&mut self, ty: &Type) -> String {
        self.0.ty(ty)
    }

    pub(crate) fn value(&mut self, value: &Value) -> String {
        self.0.value(value)
    }

    pub(crate) fn term(&mut self, term: &Term) -> String {
        self.0.expression(term)
    }

    /// The type or the value that `judgement` ends in.
    pub(crate) fn result(&mut self, judgement: &Judgement) -> Option<String> {
        match judgement.parts()?.3 {
            Thing::Type(ty) => Some(self.ty(&ty)),
            other => Some(self.value(&other.value())),
        }
    }

    pub(crate) fn judgement(&mut self, judgement: &Judgement) -> String {
        Line::new(
            &Node::new(judgement.clone(), None, true),
            &Tree::new(),
            self.1,
            Style::Worksheet,
            &mut self.0,
        )
        .judgement()
    }

    /// The definition of each name that it has had to make up.
    pub(crate) fn definitions(self) -> Vec<String> {
        self.0.legend(LEGEND).iter().map(|(name, meaning)| format!("{name} = {meaning}")).collect()
    }
}
