//! Syntax tree to `Body`.

use super::{
    Arena, Arm, ArmPattern, Body, Data, Expr, ExprId, ExprNode, FunctionDef, Ident, IdentId, Kind,
    Param, Params, Role, SmolStr, TextRange, TypeExpr, TypeExprId, TypeExprNode, Variant,
};
use smallvec::SmallVec;
use tfae_syntax::{Convention, Dialect, Element, Item, Node, Token, ascii_spelling, ast};

pub(crate) fn lower(item: &Item, dialect: Dialect) -> Body {
    let node = item.detached_node();
    let mut lowering = Lowering::new(dialect);
    let root = match node.nodes().next() {
        Some(root) => lowering.expr(root),
        None => lowering.add(Expr::Broken([].into()), TextRange::empty(node.range().end())),
    };
    let exprs = compact(lowering.exprs);
    let idents = compact(lowering.idents);
    let type_exprs = compact(lowering.type_exprs);
    let skipped = if item.errors().is_empty() { Vec::new() } else { skipped_names(node) };
    let is_well_formed = item.errors().iter().all(|it| !it.fault.is_error());
    let has_gaps = !is_well_formed || exprs.values().any(|it| it.expr.is_gap());
    Body { exprs, idents, type_exprs, root, skipped, is_well_formed, has_gaps }
}

/// An item that is one type. That is the last of the body's types, and its root is nothing.
pub(crate) fn lower_type(item: &Item, dialect: Dialect) -> Body {
    let mut lowering = Lowering::new(dialect);
    lowering.types(Some(item.detached_node()));
    let root = lowering.missing(item.detached_node());
    Body {
        exprs: compact(lowering.exprs),
        idents: compact(lowering.idents),
        type_exprs: compact(lowering.type_exprs),
        root,
        skipped: Vec::new(),
        is_well_formed: true,
        has_gaps: false,
    }
}

/// A copy with no room to spare. `shrink_to_fit` would leave the rest as a hole in the heap.
fn compact<T>(arena: Arena<T>) -> Arena<T> {
    let mut copy = Arena::with_capacity(arena.len());
    copy.extend(arena.into_iter().map(|(_, value)| value));
    copy
}

fn skipped_names(item: Node) -> Vec<SmolStr> {
    let nodes = item.descendants().filter_map(Element::into_node);
    let junk = nodes.filter(|node| node.kind() == Kind::Junk).flat_map(ast::names);
    let removed =
        item.descendants().filter_map(Element::into_token).filter(|it| it.kind() == Kind::Skipped);
    junk.chain(removed).map(|name| name.text().into()).collect()
}

/// Whether `node` ends in a `closer` that is in the text, and not only supposed by a repair.
fn is_closed(node: Node, closer: Kind) -> bool {
    node.token(closer).is_some_and(|token| !token.range().is_empty())
}

fn is_intact(node: Node) -> bool {
    node.children().filter_map(Element::into_node).all(|child| child.kind() != Kind::Junk)
}

struct Lowering {
    dialect: Dialect,
    exprs: Arena<ExprNode>,
    idents: Arena<Ident>,
    type_exprs: Arena<TypeExprNode>,
}

impl Lowering {
    fn new(dialect: Dialect) -> Lowering {
        /// Enough for most lines, which saves growing step by step.
        const ROOM: usize = 20;
        Lowering {
            dialect,
            exprs: Arena::with_capacity(ROOM),
            idents: Arena::with_capacity(ROOM),
            type_exprs: Arena::with_capacity(ROOM),
        }
    }

    fn add(&mut self, expr: Expr, range: TextRange) -> ExprId {
        let children = expr.children();
        let id = self.exprs.alloc(ExprNode { expr, range, parent: None });
        for child in children {
            self.exprs[child].parent = Some(id);
        }
        id
    }

    fn missing(&mut self, after: Node) -> ExprId {
        self.add(Expr::Broken([].into()), TextRange::empty(after.range().end()))
    }

    fn ident(&mut self, token: Option<Token>, role: Role, owner: Node) -> IdentId {
        let (text, range) = match token {
            Some(token) => (self.spelling(token, role), token.range()),
            None => {
                let earlier = self.idents.values().next_back().map(|ident| ident.range.end());
                let at = owner.range().start().max(earlier.unwrap_or_default());
                (SmolStr::default(), TextRange::empty(at))
            }
        };
        let is_wildcard = text == "_" && self.dialect.follows(Convention::Wildcard);
        let is_name = !text.is_empty() && !is_wildcard;
        self.idents.alloc(Ident { text, range, role, is_name })
    }

    /// The usual spelling of a name.
    fn spelling(&self, token: Token, role: Role) -> SmolStr {
        let is_paper_type = role == Role::Type && self.dialect.follows(Convention::Paper);
        match token.text() {
            _ if token.kind().is_type_keyword() => token.kind().spelling().into(),
            "num" if is_paper_type => "Number".into(),
            "bool" if is_paper_type => "Boolean".into(),
            text => ascii_spelling(text, self.dialect).into(),
        }
    }

    fn binders(&mut self, list: Option<Node>) -> Box<[IdentId]> {
        let Some(list) = list else { return [].into() };
        ast::names(list).map(|name| self.ident(Some(name), Role::Binder, list)).collect()
    }

    fn exprs<T: FromIterator<ExprId>>(&mut self, parent: Node) -> T {
        parent.nodes().map(|node| self.expr(node)).collect()
    }

    fn expr(&mut self, node: Node) -> ExprId {
        use ast::Expr as View;
        let expr = match View::of(node) {
            View::Broken => Expr::Broken(self.exprs(node)),
            View::Literal { negative, token } => self.literal(negative, token),
            View::Name(name) => Expr::Name(self.ident(Some(name), Role::Value, node)),
            View::Group(inner) => Expr::Group(self.expr(inner)),
            View::Tuple => Expr::Tuple(self.exprs(node)),
            View::Record => self.record(node),
            View::Access { record, field } => {
                Expr::Access(self.expr(record), self.ident(field, Role::Field, node))
            }
            View::Call { callee, arguments } => Expr::Call {
                callee: self.expr(callee),
                arguments: self.exprs(arguments),
                closed: is_closed(arguments, Kind::RParen) && is_intact(arguments),
            },
            View::Apply { callee, argument } => Expr::Call {
                callee: self.expr(callee),
                arguments: [self.expr(argument)].into_iter().collect(),
                closed: true,
            },
            View::TypeApp { callee, arguments } => {
                Expr::TypeApp(self.expr(callee), self.types(Some(arguments)))
            }
            View::Unary { operator, operand } => Expr::Unary(operator, self.expr(operand)),
            View::Binary { operator, left, right } => {
                Expr::Binary(operator, self.expr(left), self.expr(right))
            }
            View::Lambda { parameters, body } => {
                Expr::Lambda(self.parameters(parameters), self.expr(body))
            }
            View::Forall { parameters, body } => {
                let variable = self.ident(ast::names(parameters).next(), Role::Binder, parameters);
                Expr::Forall(variable, self.expr(body))
            }
            View::If { condition, then, otherwise } => {
                Expr::If(self.expr(condition), self.expr(then), self.expr(otherwise))
            }
            View::Match { subject } => self.matching(node, subject),
            View::Try { body, handler } => {
                let body = self.expr(body);
                match handler.and_then(|handler| self.arm(handler)) {
                    Some(handler) => Expr::Try(body, Box::new(handler)),
                    None => Expr::Group(body),
                }
            }
            View::Throw { ty, message } => Expr::Throw(self.ty(ty), self.expr(message)),
            View::Sequence => self.sequence(node),
            View::Val { name, annotation, value } => Expr::Val {
                name: self.ident(name, Role::Binder, node),
                annotation: self.annotation(annotation),
                value: self.expr(value),
            },
            View::Functions => {
                Expr::Functions(node.nodes().filter_map(|it| self.function(it)).collect())
            }
            View::Data => Expr::Data(node.nodes().map(|data| self.data(data)).collect()),
            View::Alias(alias) => Expr::Alias {
                name: self.ident(alias.name, Role::Binder, node),
                parameters: self.binders(alias.parameters),
                meaning: self.ty(alias.contents().next().unwrap_or(node)),
            },
            View::Effect(inner) => Expr::Effect(self.expr(inner)),
        };
        self.add(expr, node.range())
    }

    fn sequence(&mut self, node: Node) -> Expr {
        let mut parts: Vec<_> = self.exprs(node);
        if parts.last().is_none_or(|&last| self.exprs[last].expr.is_definition()) {
            parts.push(self.missing(node));
        }
        Expr::Sequence(parts.into())
    }

    fn literal(&self, negative: bool, token: Token) -> Expr {
        match token.kind() {
            Kind::TrueKw => Expr::Boolean(true),
            Kind::FalseKw => Expr::Boolean(false),
            Kind::ExitKw => Expr::Exit,
            Kind::Hole => Expr::Hole,
            Kind::String => Expr::String(unescape(token.text())),
            _ => {
                let digits = ascii_spelling(token.text(), self.dialect);
                match digits.parse::<i64>() {
                    Ok(number) => Expr::Integer(if negative { -number } else { number }),
                    Err(_) if negative => Expr::BigInteger(format!("-{digits}").into()),
                    Err(_) => Expr::BigInteger(digits.into()),
                }
            }
        }
    }

    fn record(&mut self, node: Node) -> Expr {
        let field = |field: Node| {
            let ast::Binding { name, content } = ast::Binding::of(field);
            Some((self.ident(name, Role::Binder, field), self.expr(content?)))
        };
        let fields: Box<[_]> = node.nodes().filter_map(field).collect();
        let named = fields.iter().all(|field| !self.idents[field.0].text.is_empty());
        let record = Expr::Record(fields);
        if is_intact(node) && named {
            return record;
        }
        // It may have been meant to have more fields than could be read.
        Expr::Broken([self.add(record, node.range())].into())
    }

    fn parameters(&mut self, list: Node) -> Box<[Param]> {
        let parameter = |parameter: Node| {
            let ast::Binding { name, content } = ast::Binding::of(parameter);
            let name = self.ident(name, Role::Binder, parameter);
            Param { name, annotation: self.annotation(content) }
        };
        // A `Vec` would be allocated too large, and then again to fit.
        SmallVec::<[Param; 4]>::from_iter(list.nodes().map(parameter))[..].into()
    }

    fn function(&mut self, node: Node) -> Option<FunctionDef> {
        let function = ast::Function::of(node)?;
        let name = self.ident(function.name, Role::Binder, node);
        let params = |&part: &Node| match part.kind() {
            Kind::TypeParams => Params::Types(self.binders(Some(part))),
            _ => Params::Values(self.parameters(part)),
        };
        let header = function.header.iter().map(params).collect();
        let result = self.annotation(function.result);
        Some(FunctionDef {
            name,
            header,
            result,
            body: self.expr(function.body),
            range: node.range(),
        })
    }

    fn data(&mut self, node: Node) -> Data {
        let data = ast::Declaration::of(node);
        let name = self.ident(data.name, Role::Binder, node);
        let parameters = self.binders(data.parameters);
        let variant = |variant: Node| {
            let ast::Binding { name, content } = ast::Binding::of(variant);
            let name = self.ident(name, Role::Binder, variant);
            let has_one_field = self.dialect.follows(Convention::ConstantConstructors);
            let fields: Box<[_]> = match content {
                Some(only) if has_one_field => [self.ty(only)].into(),
                list => self.types(list),
            };
            Variant {
                name,
                is_constant: has_one_field && fields.is_empty(),
                fields,
                range: variant.range(),
            }
        };
        let variants: Box<[Variant]> = data.contents().map(variant).collect();
        let intact =
            is_intact(node) && variants.iter().all(|it| !self.idents[it.name].text.is_empty());
        Data {
            name,
            parameters,
            is_generative: self.dialect.follows(Convention::GenerativeTypes),
            intact: intact && !variants.is_empty(),
            variants,
            range: node.range(),
        }
    }

    fn matching(&mut self, node: Node, subject: Node) -> Expr {
        let subject = self.expr(subject);
        let arms: Box<[Arm]> = node.nodes().skip(1).filter_map(|arm| self.arm(arm)).collect();
        let closed = node.kind() == Kind::Case || is_closed(node, Kind::RBrace);
        Expr::Match { subject, intact: closed && is_intact(node) && !arms.is_empty(), arms }
    }

    fn arm(&mut self, node: Node) -> Option<Arm> {
        let ast::Arm { pattern: syntax, body } = ast::Arm::of(node)?;
        let is_general = self.dialect.follows(Convention::GeneralPatterns);
        let is_head =
            |token: &Token| token.kind() == if is_general { Kind::UpperName } else { Kind::Name };
        let head = syntax.tokens().next().filter(is_head);
        let variant = head.map(|head| self.ident(Some(head), Role::Variant, syntax));
        let binders: Box<[_]> = ast::names(syntax)
            .skip(usize::from(head.is_some()))
            .filter(|name| name.kind() != Kind::UpperName)
            .map(|name| self.ident(Some(name), Role::Binder, syntax))
            .collect();
        let closed = is_general || syntax.token(Kind::RParen).is_some() && is_intact(syntax);
        let pattern = match variant {
            _ if syntax.kind() != Kind::Pattern || !closed => ArmPattern::Broken(variant),
            Some(variant) => ArmPattern::Variant(variant),
            None if !is_general => ArmPattern::Broken(None),
            None if syntax.token(Kind::ColonColon).is_some() => ArmPattern::Cons,
            None if binders.len() > 1 => ArmPattern::Tuple,
            None => ArmPattern::Any,
        };
        let body = self.expr(body);
        Some(Arm { pattern, binders, pattern_range: syntax.range(), body, range: node.range() })
    }

    /// In TIFAE an annotation has been reported as foreign, and means nothing.
    fn annotation(&mut self, node: Option<Node>) -> Option<TypeExprId> {
        node.filter(|_| !self.dialect.follows(Convention::Inference)).map(|node| self.ty(node))
    }

    fn types(&mut self, list: Option<Node>) -> Box<[TypeExprId]> {
        list.into_iter().flat_map(Node::nodes).map(|node| self.ty(node)).collect()
    }

    fn ty(&mut self, node: Node) -> TypeExprId {
        use ast::Type as View;
        let type_expr = match View::of(node) {
            View::Broken => TypeExpr::Broken,
            View::Group(inner) => return self.ty(inner),
            View::Named { name, .. } if name.kind() == Kind::Hole => TypeExpr::Hole,
            View::Named { name, arguments } => {
                TypeExpr::Named(self.ident(Some(name), Role::Type, node), self.types(arguments))
            }
            View::Function { parameters, result } => {
                let parameters = match parameters.kind() {
                    Kind::TypeList => self.types(Some(parameters)),
                    _ => [self.ty(parameters)].into(),
                };
                TypeExpr::Function(parameters, self.ty(result))
            }
            View::Tuple => TypeExpr::Tuple(self.types(Some(node))),
            View::Record if !is_intact(node) => TypeExpr::Broken,
            View::Record => {
                let field = |field: Node| {
                    let ast::Binding { name, content } = ast::Binding::of(field);
                    Some((self.ident(Some(name?), Role::Binder, field), self.ty(content?)))
                };
                TypeExpr::Record(node.nodes().filter_map(field).collect())
            }
            View::Forall { parameters, body } => {
                TypeExpr::Forall(self.binders(Some(parameters)), self.ty(body))
            }
        };
        self.type_exprs.alloc(TypeExprNode { type_expr, range: node.range() })
    }
}

fn unescape(literal: &str) -> Box<str> {
    let mut text = String::new();
    let mut characters = literal.chars().skip(1);
    while let Some(character) = characters.next() {
        text.push(match character {
            '"' => break,
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                other => other.unwrap_or('\\'),
            },
            _ => character,
        });
    }
    text.into()
}
