//! The syntax tree. Every node knows its span in the preprocessed text.

use super::Span;

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    /// An expression, or nothing, ended by `;` (`echo`) or `$`.
    Simple {
        value: Option<Expr>,
        echo: bool,
    },
    Block(Vec<Statement>),
    If {
        conditions: Vec<Expr>,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    Loop(Box<Loop>),
    Break,
    Continue,
    Return(Option<Expr>),
    Define(Box<FunctionSyntax>),
    Struct {
        name: Label,
        members: Vec<Label>,
    },
    Module(Label),
    EndModule,
    Declare(Storage, Vec<Label>),
    /// `function f(x), g(x,y);`
    SymbolicFunctions(Vec<Expr>),
}

impl Statement {
    /// Whether it ends in an `if` that an `else` could still join.
    pub fn awaits_else(&self) -> bool {
        match &self.kind {
            StatementKind::If { otherwise, .. } => {
                otherwise.as_ref().is_none_or(|s| s.awaits_else())
            }
            StatementKind::Loop(parts) => parts.test_first && parts.body.awaits_else(),
            _ => false,
        }
    }

    /// Whether the statement prints its value when it stands at the top level.
    pub fn echoes(&self) -> bool {
        match &self.kind {
            StatementKind::Simple { echo, .. } => *echo,
            StatementKind::Block(statements) => statements.last().is_some_and(Statement::echoes),
            _ => false,
        }
    }
}

/// `for`, `while` and `do` loops in one shape.
#[derive(Debug)]
pub struct Loop {
    pub start: Vec<Expr>,
    pub conditions: Vec<Expr>,
    pub step: Vec<Expr>,
    pub body: Statement,
    /// False for `do`, whose body runs once before the first test.
    pub test_first: bool,
}

#[derive(Debug)]
pub struct FunctionSyntax {
    pub name: Label,
    pub parameters: Vec<Label>,
    pub help: Option<Vec<u8>>,
    pub body: Statement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Extern,
    Static,
    Local,
    LocalFunction,
}

/// A name that is not evaluated: of a parameter, member, option or module.
#[derive(Debug)]
pub struct Label {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// Numbers and long sums keep their text in the unit, under the node's span.
    Integer,
    Float,
    Expanded,
    String(Vec<u8>),
    Variable(String),
    /// An indeterminate or the name of a function.
    Name(String),
    /// What follows `@`.
    Special(String),
    List {
        items: Vec<Expr>,
        tail: Option<Box<Expr>>,
    },
    Monomial(Vec<Expr>, Option<Box<Expr>>),
    /// `(*F)`
    Pointer(Box<Expr>),
    Call(Box<CallSyntax>),
    Index(Box<Expr>, Box<Expr>),
    Member(Box<Expr>, Box<Label>),
    Unary(Unary, Box<Expr>),
    /// Operators of one precedence, applied from the left. A flat list keeps long sums shallow.
    Chain(Box<Expr>, Vec<(Binary, Expr)>),
    Choice(Box<[Expr; 3]>),
    Assign {
        target: Box<Expr>,
        operator: Option<Arithmetic>,
        value: Box<Expr>,
    },
    /// `++` and `--`.
    Step {
        target: Box<Expr>,
        by: i64,
        gives_old_value: bool,
    },
    /// `g(x) := e`
    Formula(Box<Expr>, Box<Expr>),
}

#[derive(Debug)]
pub struct CallSyntax {
    pub callee: Expr,
    pub arguments: Vec<Expr>,
    pub options: Vec<(Label, Expr)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Factorial,
    /// `@!`
    Deny,
    /// A backquote.
    Quote,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    And,
    Or,
    /// `@==` and its kin, which make a formula.
    Relate(Comparison),
    Connect(Connective),
}

impl Binary {
    /// Whether it gives 1 or 0.
    pub fn is_test(self) -> bool {
        matches!(self, Self::Compare(_) | Self::And | Self::Or)
    }
    pub fn sign(self) -> &'static str {
        match self {
            Self::Arithmetic(operator) => operator.sign(),
            Self::Compare(test) => test.sign(),
            Self::And => "&&",
            Self::Or => "||",
            Self::Relate(test) => ["@==", "@!=", "@<", "@<=", "@>", "@>="][test as usize],
            Self::Connect(connective) => connective.sign(),
        }
    }

    pub fn with_sign(sign: &str) -> Option<Self> {
        use Arithmetic::{Add, Divide, Multiply, Power, Remainder, Subtract};
        let arithmetic = [Add, Subtract, Multiply, Divide, Remainder, Power].map(Self::Arithmetic);
        let logical = [Self::And, Self::Or].into_iter().chain(Connective::ALL.map(Self::Connect));
        let tests =
            Comparison::ALL.into_iter().flat_map(|test| [Self::Compare(test), Self::Relate(test)]);
        tests.chain(arithmetic).chain(logical).find(|operator| operator.sign() == sign)
    }
}

/// An operator between formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
    FollowsFrom,
    Equivalent,
}

impl Connective {
    pub const ALL: [Self; 5] =
        [Self::And, Self::Or, Self::Implies, Self::FollowsFrom, Self::Equivalent];

    pub fn sign(self) -> &'static str {
        ["@&&", "@||", "@impl", "@repl", "@equiv"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Arithmetic {
    pub fn sign(self) -> &'static str {
        ["+", "-", "*", "/", "%", "^"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub const ALL: [Self; 6] =
        [Self::Equal, Self::Unequal, Self::Less, Self::AtMost, Self::Greater, Self::AtLeast];

    pub fn sign(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }

    /// Whether the comparison holds between two values that are ordered as given.
    #[inline]
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
        }
    }
}
