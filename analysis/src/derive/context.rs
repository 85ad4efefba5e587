//! Contexts (Γ or σ) as text. A short one is written out; a long one gets a name and a legend entry.

use super::subscript;
use crate::text::HOVER;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// The most characters of a context that is written out.
const SHORT: usize = 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ContextId(Option<u32>);

impl ContextId {
    pub(crate) const EMPTY: ContextId = ContextId(None);
}

struct Entry {
    outer: ContextId,
    /// The name that it binds, if it hides earlier entries of that name.
    name: Option<SmolStr>,
    text: String,
}

#[derive(Default)]
pub(crate) struct Contexts {
    entries: Vec<Entry>,
    names: FxHashMap<ContextId, String>,
    pub(super) legend: Vec<(String, String)>,
}

impl Contexts {
    pub(crate) fn extend(
        &mut self,
        outer: ContextId,
        name: Option<&SmolStr>,
        text: String,
    ) -> ContextId {
        self.entries.push(Entry { outer, name: name.cloned(), text });
        ContextId(Some(self.entries.len() as u32 - 1))
    }

    /// The visible entries from `context` outward until `stop` accepts, as `[…]`, and where that was.
    /// `None` for the place if they were cut for exceeding `limit`.
    fn bracket(
        &self,
        mut context: ContextId,
        limit: usize,
        stop: impl Fn(ContextId) -> bool,
    ) -> (String, Option<ContextId>) {
        let (mut shown, mut length, mut visited): (Vec<&Entry>, _, _) = (Vec::new(), 0, 0);
        let mut is_cut = false;
        while let Some(index) = context.0.filter(|_| !stop(context)) {
            let entry = &self.entries[index as usize];
            visited += 1;
            if entry.name.is_none() || shown.iter().all(|inner| inner.name != entry.name) {
                length += entry.text.chars().count() + 2;
                shown.push(entry);
            }
            context = entry.outer;
            is_cut = length > limit || visited > limit;
            if is_cut {
                break;
            }
        }
        let elided = (is_cut && context.0.is_some()).then_some("…");
        let texts: Vec<&str> =
            elided.into_iter().chain(shown.iter().rev().map(|entry| entry.text.as_str())).collect();
        (format!("[{}]", texts.join(", ")), (!is_cut).then_some(context))
    }

    /// How a step shows `context`. `symbol` is the letter that long ones are named by.
    pub(super) fn spell(&mut self, context: ContextId, symbol: char) -> String {
        if context == ContextId::EMPTY {
            return "∅".into();
        }
        if let Some(name) = self.names.get(&context) {
            return name.clone();
        }
        if let (short, Some(_)) = self.bracket(context, SHORT, |_| false) {
            return short;
        }
        let (additions, base) =
            self.bracket(context, HOVER, |outer| self.names.contains_key(&outer));
        let base = base.and_then(|base| self.names.get(&base)).map_or("", String::as_str);
        let name = format!("{symbol}{}", subscript(self.legend.len() + 1));
        self.legend.push((name.clone(), format!("{base}{additions}")));
        self.names.insert(context, name.clone());
        name
    }

    /// `context` as an extension of one that is just called Γ.
    pub(super) fn spell_relative(&self, context: ContextId) -> String {
        if context == ContextId::EMPTY {
            "Γ".into()
        } else {
            format!("Γ{}", self.bracket(context, 2 * SHORT, |_| false).0)
        }
    }
}
