//! Typed views of nodes. The parser leaves a node in every place that a view names.

use crate::{Kind, Node, Token};

/// An expression, or a definition in a sequence.
#[derive(PartialEq)]
pub enum Expr<'t> {
    /// Missing or unreadable. Its child nodes are the expressions that could be read.
    Broken,
    Literal {
        negative: bool,
        token: Token<'t>,
    },
    Name(Token<'t>),
    /// Parentheses or braces.
    Group(Node<'t>),
    /// Its child nodes are the parts.
    Tuple,
    /// Its child nodes are `Binding`s.
    Record,
    Access {
        record: Node<'t>,
        field: Option<Token<'t>>,
    },
    Call {
        callee: Node<'t>,
        arguments: Node<'t>,
    },
    Apply {
        callee: Node<'t>,
        argument: Node<'t>,
    },
    TypeApp {
        callee: Node<'t>,
        arguments: Node<'t>,
    },
    Unary {
        operator: Kind,
        operand: Node<'t>,
    },
    Binary {
        operator: Kind,
        left: Node<'t>,
        right: Node<'t>,
    },
    Lambda {
        parameters: Node<'t>,
        body: Node<'t>,
    },
    Forall {
        parameters: Node<'t>,
        body: Node<'t>,
    },
    If {
        condition: Node<'t>,
        then: Node<'t>,
        otherwise: Node<'t>,
    },
    /// Its other child nodes are `Arm`s.
    Match {
        subject: Node<'t>,
    },
    Try {
        body: Node<'t>,
        handler: Option<Node<'t>>,
    },
    Throw {
        ty: Node<'t>,
        message: Node<'t>,
    },
    /// Its child nodes are the definitions and the last expression.
    Sequence,
    Val {
        name: Option<Token<'t>>,
        annotation: Option<Node<'t>>,
        value: Node<'t>,
    },
    /// Its child nodes are `Function`s.
    Functions,
    /// Its child nodes are `Declaration`s with variants.
    Data,
    Alias(Declaration<'t>),
    Effect(Node<'t>),
}

pub enum Type<'t> {
    Broken,
    Named {
        name: Token<'t>,
        arguments: Option<Node<'t>>,
    },
    Group(Node<'t>),
    /// `parameters` is one type, or a `TypeList` of any number.
    Function {
        parameters: Node<'t>,
        result: Node<'t>,
    },
    /// Its child nodes are the parts.
    Tuple,
    /// Its child nodes are `Binding`s.
    Record,
    Forall {
        parameters: Node<'t>,
        body: Node<'t>,
    },
}

/// A name with what follows it: a parameter, a field or a variant.
pub struct Binding<'t> {
    pub name: Option<Token<'t>>,
    pub content: Option<Node<'t>>,
}

/// The head of an alias, enum or data type.
#[derive(PartialEq)]
pub struct Declaration<'t> {
    pub name: Option<Token<'t>>,
    pub parameters: Option<Node<'t>>,
    node: Node<'t>,
}

pub struct Function<'t> {
    pub name: Option<Token<'t>>,
    /// `ParamList` and `TypeParams` nodes.
    pub header: Vec<Node<'t>>,
    pub result: Option<Node<'t>>,
    pub body: Node<'t>,
}

pub struct Arm<'t> {
    pub pattern: Node<'t>,
    pub body: Node<'t>,
}

/// The names that are direct children of `node`.
pub fn names<'t>(node: Node<'t>) -> impl Iterator<Item = Token<'t>> + use<'t> {
    node.tokens().filter(|token| token.kind().is_name())
}

impl<'t> Expr<'t> {
    #[deprecated = "renamed to `Sequence`"]
    #[allow(non_upper_case_globals)]
    pub const Run: Expr<'t> = Expr::Sequence;

    pub fn of(node: Node<'t>) -> Expr<'t> {
        Expr::read(node).unwrap_or(Expr::Broken)
    }

    fn read(node: Node<'t>) -> Option<Expr<'t>> {
        let mut nodes = node.nodes();
        let mut next = || nodes.next();
        let token = || node.tokens().next();
        Some(match node.kind() {
            Kind::Literal => Expr::Literal {
                negative: token()?.kind() == Kind::Minus,
                token: node.tokens().last()?,
            },
            Kind::NameExpr => Expr::Name(token()?),
            Kind::Paren | Kind::Block => Expr::Group(next()?),
            Kind::Tuple => Expr::Tuple,
            Kind::Record => Expr::Record,
            Kind::Access => Expr::Access { record: next()?, field: names(node).next() },
            Kind::Call => Expr::Call { callee: next()?, arguments: next()? },
            Kind::Apply => Expr::Apply { callee: next()?, argument: next()? },
            Kind::TypeApp => Expr::TypeApp { callee: next()?, arguments: next()? },
            Kind::Unary => Expr::Unary { operator: token()?.kind(), operand: next()? },
            Kind::Binary => {
                Expr::Binary { operator: token()?.kind(), left: next()?, right: next()? }
            }
            Kind::Lambda => Expr::Lambda { parameters: next()?, body: next()? },
            Kind::Forall => Expr::Forall { parameters: next()?, body: next()? },
            Kind::If => Expr::If { condition: next()?, then: next()?, otherwise: next()? },
            Kind::Match | Kind::Case => Expr::Match { subject: next()? },
            Kind::Try => Expr::Try { body: next()?, handler: next() },
            Kind::Throw => Expr::Throw { ty: next()?.nodes().next()?, message: next()? },
            Kind::Sequence => Expr::Sequence,
            Kind::ValDef => {
                let name = names(node).next();
                let first = next()?;
                match next() {
                    Some(value) => Expr::Val { name, annotation: Some(first), value },
                    None => Expr::Val { name, annotation: None, value: first },
                }
            }
            Kind::FunGroup => Expr::Functions,
            Kind::DataGroup => Expr::Data,
            Kind::AliasDef => Expr::Alias(Declaration::of(node)),
            Kind::Effect => Expr::Effect(next()?),
            _ => return None,
        })
    }
}

impl<'t> Type<'t> {
    pub fn of(node: Node<'t>) -> Type<'t> {
        Type::read(node).unwrap_or(Type::Broken)
    }

    fn read(node: Node<'t>) -> Option<Type<'t>> {
        let mut nodes = node.nodes();
        let mut next = || nodes.next();
        Some(match node.kind() {
            Kind::NamedType => Type::Named { name: node.tokens().next()?, arguments: next() },
            Kind::TypeList => Type::Group(next()?),
            Kind::FunType => Type::Function { parameters: next()?, result: next()? },
            Kind::TupleType => Type::Tuple,
            Kind::RecordType => Type::Record,
            Kind::ForallType => Type::Forall { parameters: next()?, body: next()? },
            _ => return None,
        })
    }
}

impl<'t> Binding<'t> {
    pub fn of(node: Node<'t>) -> Binding<'t> {
        Binding { name: names(node).next(), content: node.nodes().next() }
    }
}

impl<'t> Declaration<'t> {
    pub fn of(node: Node<'t>) -> Declaration<'t> {
        Declaration { name: names(node).next(), parameters: node.node(Kind::TypeParams), node }
    }

    /// The variants of a data type, or the one type that an alias stands for.
    pub fn contents(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        self.node.nodes().filter(|child| child.kind() != Kind::TypeParams)
    }
}

impl<'t> Function<'t> {
    pub fn of(node: Node<'t>) -> Option<Function<'t>> {
        let mut header: Vec<_> = node.nodes().collect();
        let body = header.pop()?;
        let result =
            header.pop_if(|last| !matches!(last.kind(), Kind::ParamList | Kind::TypeParams));
        Some(Function { name: names(node).next(), header, result, body })
    }
}

impl<'t> Arm<'t> {
    pub fn of(node: Node<'t>) -> Option<Arm<'t>> {
        let mut nodes = node.nodes();
        Some(Arm { pattern: nodes.next()?, body: nodes.next()? })
    }
}
