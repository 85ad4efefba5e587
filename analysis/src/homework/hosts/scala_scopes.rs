//! Which `val` a name means at each token of a Scala file. Where that is in doubt, it means none.

use super::MappedText;
use rustc_hash::FxHashMap;

/// What ends a scope, beside the bracket around it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// It is a bracket's own.
    Bracket,
    /// A line that is indented less than this.
    Dedent(usize),
    /// Nothing else: it is a lambda's, in the bracket that was just opened.
    Never,
}

pub(super) struct ScalaScopes<'t> {
    /// Innermost last, each with the names that it binds.
    open: Vec<(End, Vec<&'t str>)>,
    /// What each name stands for, innermost last, if that is a string that can be followed.
    strings: FxHashMap<&'t str, Vec<Option<MappedText>>>,
}

impl<'t> ScalaScopes<'t> {
    pub(super) fn new() -> Self {
        ScalaScopes { open: vec![(End::Never, Vec::new())], strings: FxHashMap::default() }
    }

    pub(super) fn open(&mut self, end: End) {
        self.open.push((end, Vec::new()));
    }

    pub(super) fn bind(&mut self, name: &'t str, value: Option<MappedText>) {
        self.strings.entry(name).or_default().push(value);
        self.open.last_mut().into_iter().for_each(|it| it.1.push(name));
    }

    pub(super) fn string(&self, name: &str) -> Option<&MappedText> {
        self.strings.get(name)?.last()?.as_ref()
    }

    pub(super) fn close_bracket(&mut self) {
        while self.open.len() > 1 && self.close() != Some(End::Bracket) {}
    }

    pub(super) fn start_line(&mut self, indent: usize) {
        while matches!(self.open.last(), Some((End::Dedent(least), _)) if indent < *least) {
            self.close();
        }
    }

    fn close(&mut self) -> Option<End> {
        let (end, names) = self.open.pop()?;
        names.into_iter().for_each(|name| _ = self.strings.get_mut(name).and_then(Vec::pop));
        Some(end)
    }
}
