//! Fills a hole of a frame with a small expression that has its type, and uses what the hole lists.

use super::Maker;
use tfae_syntax::Language;

/// An expression that needs more levels than this is given up.
const DEPTH: usize = 4;

/// Something in scope: a variable, a field, a function, or a call that the frame has written.
#[derive(Clone, Copy)]
struct Resource<'f> {
    text: &'f str,
    parameter: Option<&'f str>,
    result: &'f str,
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Conditional,
    Comparison,
    Sum,
    Product,
    Atom,
}

struct Written {
    text: String,
    tightness: Tightness,
}

impl Written {
    fn atom(text: String) -> Written {
        Written { text, tightness: Tightness::Atom }
    }

    fn at_least(self, tightness: Tightness) -> String {
        if self.tightness < tightness { format!("({})", self.text) } else { self.text }
    }

    fn is_literal(&self) -> bool {
        self.text.parse::<u32>().is_ok() || self.text.parse::<bool>().is_ok()
    }
}

struct HoleFiller<'m, 'f> {
    maker: &'m mut Maker,
    /// Whether the language has `-`.
    subtracts: bool,
    scope: Vec<Resource<'f>>,
}

pub(super) fn numeral(maker: &mut Maker) -> String {
    maker.pick(&[1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 7]).to_string()
}

/// `hole` is `TYPE; NAME:TYPE; ?NAME:TYPE; …`. A name after `?` need not be used.
pub(super) fn filled(maker: &mut Maker, language: Language, hole: &str) -> Option<String> {
    let mut items = hole.split("; ");
    let ty = items.next()?;
    let mut filler = HoleFiller {
        maker,
        subtracts: matches!(language, Language::Trfae | Language::Tafae),
        scope: Vec::new(),
    };
    let mut needed = Vec::new();
    for item in items {
        let (text, ty) = item.rsplit_once(':')?;
        let (parameter, result) = ty.split_once(" → ").map_or((None, ty), |it| (Some(it.0), it.1));
        let resource = Resource { text: text.trim_start_matches('?'), parameter, result };
        // A call that the frame has written is long, so it stands only once.
        filler.scope.extend((!text.contains('(')).then_some(resource));
        needed.extend((!text.starts_with('?')).then_some(resource));
    }
    let spare = filler.maker.by_level([&[0, 0, 0, 1][..], &[0, 1, 1, 2, 2], &[0, 1, 1, 2, 2, 3]]);
    let spare = filler.maker.pick(spare);
    Some(
        filler
            .expression(ty, &needed, if needed.is_empty() { spare.min(1) } else { spare }, DEPTH)?
            .text,
    )
}

impl<'f> HoleFiller<'_, 'f> {
    /// It has about `spare` more operations than it needs to use all that is `needed`.
    fn expression(
        &mut self,
        ty: &str,
        needed: &[Resource<'f>],
        spare: usize,
        depth: usize,
    ) -> Option<Written> {
        match needed {
            [] if spare == 0 => return Some(self.leaf(ty)),
            [only] if spare == 0 && only.parameter.is_none() && only.result == ty => {
                return Some(Written::atom(only.text.into()));
            }
            _ => {}
        }
        let depth = depth.checked_sub(1)?;
        let function = needed.iter().position(|it| it.parameter.is_some() && it.result == ty);
        if let Some(at) = function.filter(|_| needed.len() + spare == 1 || self.maker.chance(50)) {
            let rest = [&needed[..at], &needed[at + 1..]].concat();
            let argument = self.expression(needed[at].parameter?, &rest, spare, depth)?;
            return Some(Written::atom(format!("{}({})", needed[at].text, argument.text)));
        }
        self.maker.operations += 1;
        let truth = needed.iter().position(|it| it.result == "bool");
        if truth.is_some() || spare > 1 && self.maker.chance(30) {
            self.conditional(ty, needed, truth, spare, depth)
        } else {
            self.operation(ty, needed, spare.saturating_sub(usize::from(needed.len() < 2)), depth)
        }
    }

    fn leaf(&mut self, ty: &str) -> Written {
        let variables = Vec::from_iter(
            self.scope
                .iter()
                .filter(|it| it.parameter.is_none() && it.result == ty)
                .map(|it| it.text),
        );
        Written::atom(if !variables.is_empty() && self.maker.chance(35) {
            self.maker.pick(&variables).into()
        } else if ty == "bool" {
            self.maker.pick(&["true", "false"]).into()
        } else {
            numeral(self.maker)
        })
    }

    /// Deals out what is `needed` and `spare` to two operands.
    fn dealt(&mut self, needed: &[Resource<'f>], spare: usize) -> [(Vec<Resource<'f>>, usize); 2] {
        let cut =
            if needed.len() > 1 { 1 + self.maker.below(needed.len() - 1) } else { needed.len() };
        let first = self.maker.below(spare + 1);
        let mut hands = [(needed[..cut].to_vec(), first), (needed[cut..].to_vec(), spare - first)];
        if self.maker.chance(35) {
            hands.reverse();
        }
        hands
    }

    fn operation(
        &mut self,
        ty: &str,
        needed: &[Resource<'f>],
        spare: usize,
        depth: usize,
    ) -> Option<Written> {
        let [left, right] = self
            .dealt(needed, spare)
            .map(|(needed, spare)| self.expression("num", &needed, spare, depth));
        let (left, right) = left.zip(right)?;
        let (sign, tightness) = match self.maker.below(5) {
            _ if ty == "bool" => ("<", Tightness::Comparison),
            0 | 1 => ("*", Tightness::Product),
            2 if self.subtracts => ("-", Tightness::Sum),
            _ => ("+", Tightness::Sum),
        };
        let is_pointless = left.text == right.text && matches!(sign, "<" | "-")
            || sign == "*" && (left.text == "1" || right.text == "1");
        let tighter = if tightness == Tightness::Comparison {
            Tightness::Sum
        } else if tightness == Tightness::Sum {
            Tightness::Product
        } else {
            Tightness::Atom
        };
        let text = format!(
            "{} {sign} {}",
            left.at_least(if sign == "<" { tighter } else { tightness }),
            right.at_least(tighter)
        );
        (!is_pointless).then_some(Written { text, tightness })
    }

    /// The resource at `truth` goes into the condition.
    fn conditional(
        &mut self,
        ty: &str,
        needed: &[Resource<'f>],
        truth: Option<usize>,
        spare: usize,
        depth: usize,
    ) -> Option<Written> {
        let mut rest = needed.to_vec();
        let tested =
            Vec::from_iter(truth.or((!rest.is_empty()).then_some(0)).map(|it| rest.remove(it)));
        let condition = self.expression("bool", &tested, usize::from(tested.is_empty()), depth)?;
        let [then, otherwise] = self
            .dealt(&rest, spare.saturating_sub(1))
            .map(|(needed, spare)| self.expression(ty, &needed, spare, depth));
        let (then, otherwise) = then.zip(otherwise)?;
        let repeats_itself = then.text == otherwise.text
            || [&then, &otherwise].iter().any(|it| it.text == condition.text);
        let is_its_condition = ty == "bool" && then.text == "true" && otherwise.is_literal();
        let text = format!(
            "if ({}) {} else {}",
            condition.text,
            then.at_least(Tightness::Comparison),
            otherwise.at_least(Tightness::Comparison)
        );
        (!repeats_itself && !is_its_condition)
            .then_some(Written { text, tightness: Tightness::Conditional })
    }
}
