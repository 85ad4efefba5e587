//! Well-typed programs, grown from their types. A small pool of names makes shadowing common.

use crate::dice::{Dice, Seed};
use crate::term::{Definition, Parameters, Term, Type, Variants};
use std::rc::Rc;
use tfae_analysis::Language::{self, Flang, Ptfae, Stfae, Tafae, Tifae};
use tfae_syntax::Form;

pub(crate) const NAMES: [&str; 5] = ["a", "b", "f", "x", "y"];

pub(crate) struct Generator {
    pub dice: Dice,
    language: Language,
    scope: Parameters,
    enums: Vec<(String, Variants)>,
    unique: usize,
}

/// A program and its type.
pub(crate) fn program(language: Language, seed: Seed) -> (Term, Type) {
    let mut generator = Generator::new(language, seed);
    let ty = match generator.ty(if language == Tifae { 0 } else { 1 }) {
        Type::List(_) => Type::Number,
        ty => ty,
    };
    let mut definitions = Vec::new();
    if matches!(language, Tafae | Flang) {
        definitions.extend((0..2).map(|_| generator.enumeration()));
    }
    definitions.extend((0..3).map(|_| generator.definition(2)));
    // An annotation keeps a subtype from becoming the program's type.
    definitions.push(Definition::Val(
        "result".into(),
        (language == Stfae).then(|| ty.clone()),
        generator.term(&ty, 3),
    ));
    (Term::Run(definitions, Box::new(Term::Name("result".into()))), ty)
}

impl Generator {
    pub(crate) fn new(language: Language, seed: Seed) -> Generator {
        Generator { dice: Dice(seed), language, scope: Vec::new(), enums: Vec::new(), unique: 0 }
    }

    fn has_booleans(&self) -> bool {
        self.language == Flang || self.language.has(Form::Booleans)
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.unique += 1;
        format!("{stem}{}", self.unique)
    }

    fn distinct_names(&mut self, count: usize) -> Vec<String> {
        let first = self.dice.below(NAMES.len());
        (0..count).map(|index| NAMES[(first + index) % NAMES.len()].into()).collect()
    }

    fn types(&mut self, count: usize, depth: u32) -> Vec<Type> {
        (0..count).map(|_| self.ty(depth)).collect()
    }

    fn parameter_types(&mut self, depth: u32) -> Vec<Type> {
        let count = if self.language == Tafae { self.dice.below(3) } else { 1 };
        self.types(count, depth)
    }

    pub(crate) fn ty(&mut self, depth: u32) -> Type {
        match (self.dice.below(8), self.language) {
            (0 | 1, _) if depth > 0 => {
                Type::Function(self.parameter_types(depth - 1), Box::new(self.ty(depth - 1)))
            }
            (2 | 3, Stfae) if depth > 0 => {
                let count = self.dice.below(3);
                Type::Record(
                    self.distinct_names(count)
                        .into_iter()
                        .zip(self.types(count, depth - 1))
                        .collect(),
                )
            }
            (2, Flang) if depth > 0 => Type::Tuple(self.types(2, depth - 1)),
            (3, Flang) if depth > 0 => Type::List(Box::new(self.ty(depth - 1))),
            (4, Stfae) => Type::Top,
            (4, _) if !self.enums.is_empty() => Type::Named(self.dice.pick(&self.enums).0),
            (5, _) if self.has_booleans() => Type::Boolean,
            _ => Type::Number,
        }
    }

    fn enumeration(&mut self) -> Definition {
        let name = self.fresh("E");
        let recursive = vec![Type::Number, Type::Named(name.clone())];
        let variants = vec![
            (self.fresh("C"), vec![]),
            (self.fresh("C"), self.types(1, 1)),
            (self.fresh("C"), recursive),
        ];
        self.enums.push((name.clone(), variants.clone()));
        Definition::Enum(name, variants)
    }

    fn with(&mut self, bindings: &Parameters, ty: &Type, depth: u32) -> Term {
        self.scope.extend(bindings.iter().cloned());
        let term = self.term(ty, depth);
        self.scope.truncate(self.scope.len() - bindings.len());
        term
    }

    /// Leaves its name in scope.
    fn definition(&mut self, depth: u32) -> Definition {
        let name = self.dice.pick(&NAMES).to_string();
        let ty = self.ty(1);
        if self.has_booleans() && self.dice.below(4) == 0 {
            return self.countdown(name, ty, depth);
        }
        let is_annotated =
            self.language == Stfae || self.language == Flang && self.dice.below(2) == 0;
        let value = self.term(&ty, depth);
        self.scope.push((name.clone(), ty.clone()));
        let is_exact = matches!(value, Term::Number(_));
        Definition::Val(name, (is_annotated && !is_exact).then_some(ty), value)
    }

    /// A recursive function that ends, whatever it is given.
    fn countdown(&mut self, name: String, result: Type, depth: u32) -> Definition {
        let binary =
            |operator, left, right| Term::Binary(operator, Box::new(left), Box::new(right));
        let n = || Term::Name("n".into());
        // Its own name is hidden from the body's generator, so that the one call below is the only one.
        self.scope.push((name.clone(), Type::Bot));
        let base = self.term(&result, 0);
        let step = self.with(&vec![("r".into(), result.clone())], &result, depth.min(1));
        self.scope.pop();
        let call =
            Term::Call(Box::new(Term::Name(name.clone())), vec![binary("-", n(), Term::Number(1))]);
        let step = Term::Run(vec![Definition::Val("r".into(), None, call)], Box::new(step));
        let ends =
            binary("||", binary("<=", n(), Term::Number(0)), binary("<", Term::Number(3), n()));
        self.scope
            .push((name.clone(), Type::Function(vec![Type::Number], Box::new(result.clone()))));
        Definition::Def(
            name,
            vec![("n".into(), Type::Number)],
            result,
            Rc::new(Term::If(Box::new([ends, base, step]))),
        )
    }

    fn visible(&self) -> Parameters {
        let is_last = |&(at, (name, _)): &(usize, &(String, Type))| {
            self.scope[at + 1..].iter().all(|later| later.0 != *name)
        };
        self.scope.iter().enumerate().filter(is_last).map(|(_, binding)| binding.clone()).collect()
    }

    fn boxed(&mut self, ty: &Type, depth: u32) -> Box<Term> {
        Box::new(self.term(ty, depth))
    }

    fn terms(&mut self, types: &[Type], depth: u32) -> Vec<Term> {
        types.iter().map(|ty| self.term(ty, depth)).collect()
    }

    /// A term that may be taken apart as `ty`, which in STFAE a subtype's may not.
    fn exactly(&mut self, ty: Type, depth: u32) -> Box<Term> {
        let term = self.term(&ty, depth);
        Box::new(match self.language {
            Stfae => Term::Run(
                vec![Definition::Val("it".into(), Some(ty), term)],
                Box::new(Term::Name("it".into())),
            ),
            _ => term,
        })
    }

    fn term(&mut self, ty: &Type, depth: u32) -> Term {
        let visible = self.visible();
        let names: Vec<_> = visible.iter().filter(|binding| binding.1 == *ty).collect();
        let is_abstract =
            matches!(ty, Type::Named(name) if self.enums.iter().all(|it| it.0 != *name));
        if !names.is_empty()
            && (depth == 0 && is_abstract || self.dice.below(depth as usize * 2 + 2) == 0)
        {
            return Term::Name(self.dice.pick(&names).0.clone());
        }
        let Some(depth) = depth.checked_sub(1) else { return self.introduce(ty, 0) };
        let gives_it = |binding: &&(String, Type)| matches!(&binding.1, Type::Function(_, result) if **result == *ty);
        let functions: Vec<_> = visible.iter().filter(gives_it).collect();
        match (self.dice.below(12), self.language) {
            (0 | 1, _) => {
                let definition = self.definition(depth);
                let run = Term::Run(vec![definition], self.boxed(ty, depth));
                self.scope.pop();
                run
            }
            (2 | 3, _) if !functions.is_empty() => {
                let (name, Type::Function(parameters, _)) = self.dice.pick(&functions) else {
                    unreachable!()
                };
                Term::Call(Box::new(Term::Name(name.clone())), self.terms(parameters, depth))
            }
            (4, _) => {
                let parameters = self.parameter_types(1);
                Term::Call(
                    self.exactly(Type::Function(parameters.clone(), Box::new(ty.clone())), depth),
                    self.terms(&parameters, depth),
                )
            }
            (5, _) if self.has_booleans() => Term::If(Box::new([
                self.term(&Type::Boolean, depth),
                self.term(ty, depth),
                self.term(ty, depth),
            ])),
            (6, Stfae) => Term::Access(
                self.exactly(Type::Record(vec![("a".into(), ty.clone())]), depth),
                "a".into(),
            ),
            (6 | 7, Tafae | Flang) => self.matching(ty, depth),
            (7, Stfae) if self.dice.below(8) == 0 => Term::Exit,
            (8, Ptfae | Tifae | Flang) => self.polymorphic(ty, depth),
            (9, Flang) => {
                let risky = Term::If(Box::new([
                    self.term(&Type::Boolean, depth),
                    Term::Throw(ty.clone()),
                    self.term(ty, depth),
                ]));
                Term::Try(Box::new(risky), self.boxed(ty, depth))
            }
            _ if is_abstract => self.term(ty, 0),
            _ => self.introduce(ty, depth),
        }
    }

    /// One generic function, used at `Number` and at `ty`.
    fn polymorphic(&mut self, ty: &Type, depth: u32) -> Term {
        let variable = self.fresh("t");
        let parameter = self.fresh("p");
        let name = self.fresh("g");
        let own = Type::Named(variable.clone());
        let body = self.with(&vec![(parameter.clone(), own.clone())], &own, depth);
        let call = |ty: &Type, argument| {
            Term::Call(
                Box::new(Term::Instance(Box::new(Term::Name(name.clone())), ty.clone())),
                vec![argument],
            )
        };
        let definitions = vec![
            Definition::Val(name.clone(), None, Term::Generic(variable, parameter, Rc::new(body))),
            Definition::Val("other".into(), None, call(&Type::Number, Term::Number(1))),
        ];
        Term::Run(definitions, Box::new(call(ty, self.term(ty, depth))))
    }

    fn matching(&mut self, ty: &Type, depth: u32) -> Term {
        let list = Type::List(Box::new(Type::Number));
        let (subject, variants) = match (self.dice.below(3), self.language) {
            (0, Flang) => (
                list.clone(),
                vec![("Nil".into(), vec![]), ("::".into(), vec![Type::Number, list])],
            ),
            (1, Flang) => {
                let parts = self.types(2, 1);
                (Type::Tuple(parts.clone()), vec![(",".into(), parts)])
            }
            _ => {
                let (name, mut variants) = self.dice.pick(&self.enums);
                variants.rotate_left(self.dice.below(3));
                (Type::Named(name), variants)
            }
        };
        let subject = self.boxed(&subject, depth);
        let arm = |(name, fields): (String, Vec<Type>)| {
            let variables = self.distinct_names(fields.len());
            (
                name,
                variables.clone(),
                self.with(&variables.into_iter().zip(fields).collect(), ty, depth),
            )
        };
        Term::Match(subject, variants.into_iter().map(arm).collect())
    }

    fn operation(&mut self, operators: &[&'static str], operand: &Type, depth: u32) -> Term {
        Term::Binary(
            self.dice.pick(operators),
            self.boxed(operand, depth),
            self.boxed(operand, depth),
        )
    }

    fn introduce(&mut self, ty: &Type, depth: u32) -> Term {
        let is_compound = self.dice.below(depth as usize + 2) > 0 && self.dice.below(3) > 0;
        let below = depth.saturating_sub(1);
        match ty {
            Type::Number if is_compound && self.has_booleans() => {
                self.operation(&["+", "-", "*", "+", "-", "*", "/", "%"], ty, below)
            }
            Type::Number if is_compound => self.operation(&["+", "*"], ty, below),
            Type::Number if self.dice.below(30) == 0 => Term::Number((1 << 62) - 1),
            Type::Number | Type::Top => Term::Number(self.dice.below(12) as i128 - 2),
            Type::Boolean if !is_compound => Term::Boolean(self.dice.below(2) == 0),
            Type::Boolean => match self.dice.below(4) {
                0 => Term::Not(self.boxed(ty, below)),
                1 => self.operation(&["&&", "||"], ty, below),
                _ if self.language == Flang => {
                    self.operation(&["==", "<", "<="], &Type::Number, below)
                }
                _ => self.operation(&["==", "!=", "<", "<=", ">", ">="], &Type::Number, below),
            },
            Type::Function(types, result) => {
                let parameters: Parameters = self
                    .distinct_names(types.len())
                    .into_iter()
                    .zip(types.iter().cloned())
                    .collect();
                let body = self.with(&parameters, result, depth);
                Term::Lambda(parameters, (**result).clone(), Rc::new(body))
            }
            Type::Record(fields) => {
                let mut values: Vec<_> = fields
                    .iter()
                    .rev()
                    .map(|(name, ty)| (name.clone(), self.term(ty, below)))
                    .collect();
                values.extend(is_compound.then(|| ("extra".into(), Term::Number(0))));
                Term::Record(values)
            }
            Type::Tuple(parts) => Term::Construct(",".into(), self.terms(parts, below)),
            Type::List(element) if is_compound => {
                Term::Construct("::".into(), vec![self.term(element, below), self.term(ty, below)])
            }
            Type::List(element) => Term::Nil((**element).clone()),
            Type::Named(name) => {
                let variants = self
                    .enums
                    .iter()
                    .find(|it| it.0 == *name)
                    .expect("a type variable always has a name in scope")
                    .1
                    .clone();
                let (variant, fields) = &variants[if is_compound { self.dice.below(3) } else { 0 }];
                Term::Construct(variant.clone(), self.terms(fields, below))
            }
            Type::Bot | Type::Forall(..) => unreachable!("no term is asked for at these"),
        }
    }
}
