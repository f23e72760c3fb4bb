//! Statements, definitions and declarations.

use std::rc::Rc;

use itertools::Itertools;

use super::{Code, CompiledStatement, Compiler, Flow, Scope, discard, moved};
use crate::interpreter::functions::{Callee, Function};
use crate::interpreter::{Interpreter, Library, Stored};
use crate::syntax::Span;
use crate::syntax::tree::{Expr, FunctionSyntax, Label, Loop, Statement, StatementKind, Storage};
use crate::value::{Fault, Result, Value};

const DONE: Result<Flow> = Ok(Flow::Next(Value::ZERO));

impl Compiler<'_> {
    pub fn statement(&mut self, statement: Statement) -> Result<CompiledStatement> {
        let span = statement.span;
        match statement.kind {
            StatementKind::Simple { value: Some(value), .. } => {
                let value = self.expression(value)?;
                return Ok(Box::new(move |i| value.run(i).map(|value| Flow::Next(moved(value)))));
            }
            StatementKind::Return(value) => {
                let value = self.sequence(value.into_iter().collect(), Value::ZERO)?;
                return Ok(Box::new(move |i| {
                    i.trail = None;
                    value.run(i).map(|value| Flow::Return(moved(value)))
                }));
            }
            StatementKind::Block(statements) => return self.block(statements),
            StatementKind::If { conditions, then, otherwise } => {
                let condition = self.sequence(conditions, Value::ONE)?;
                let (then, author) = (self.statement(*then)?, self.author);
                let otherwise =
                    otherwise.map(|statement| self.statement(*statement)).transpose()?;
                return Ok(Box::new(move |i| match &otherwise {
                    _ if condition.holds(i, author)? => then(i),
                    Some(otherwise) => otherwise(i),
                    None => DONE,
                }));
            }
            StatementKind::Loop(parts) => return self.any_loop(*parts, span),
            StatementKind::Break | StatementKind::Continue if !self.in_loop => {
                return Err(Fault::new("this is not inside a loop").at(span));
            }
            StatementKind::Break => return Ok(Box::new(|_| Ok(Flow::Break))),
            StatementKind::Continue => return Ok(Box::new(|_| Ok(Flow::Continue))),
            StatementKind::Define(definition) => {
                let function = Rc::new(self.function(*definition, span, &[])?);
                let (gives_way, sealed) = (Library::is_built_in(&self.unit.file), self.is_sealed());
                return Ok(Box::new(move |i| {
                    let is_taken = |i: &Interpreter| {
                        i.functions.covers(&function.name, function.arity)
                            || sealed && i.script_function(&function.name).is_some()
                    };
                    if !(gives_way && is_taken(i)) {
                        i.functions.define(&function.name, Callee::Script(function.clone()));
                    }
                    DONE
                }));
            }
            StatementKind::Simple { value: None, .. } => {}
            StatementKind::SymbolicFunctions(heads) => {
                for head in heads {
                    self.symbolic_function(head, None)?.run(self.interpreter)?;
                }
            }
            StatementKind::Struct { name, members } => {
                check_distinct(&members)?;
                let members = members.into_iter().map(|member| member.text).collect();
                self.interpreter.names.declare_struct(name.text, members);
            }
            StatementKind::Module(name) => {
                self.interpreter.names.open(&name.text);
                self.module = self.interpreter.names.open_module;
            }
            StatementKind::EndModule => {
                self.open_module("endmodule", span)?;
                (self.module, self.interpreter.names.open_module) = (None, None);
            }
            StatementKind::Declare(storage, names) => {
                names.into_iter().try_for_each(|name| self.declare(storage, name, span))?;
            }
        }
        Ok(Box::new(|_| DONE))
    }

    fn block(&mut self, statements: Vec<Statement>) -> Result<CompiledStatement> {
        let mut steps: Vec<_> = statements.into_iter().map(|s| self.statement(s)).try_collect()?;
        let Some(last) = steps.pop() else { return Ok(Box::new(|_| DONE)) };
        if steps.is_empty() {
            return Ok(last);
        }
        Ok(Box::new(move |i| {
            for step in &steps {
                match step(i)? {
                    Flow::Next(value) => discard(value),
                    jump => return Ok(jump),
                }
            }
            last(i)
        }))
    }

    /// A comma list, whose value is that of its last item, or `empty`.
    fn sequence(&mut self, items: Vec<Expr>, empty: Value) -> Result<Code> {
        let mut items = self.expressions(items)?;
        if items.len() <= 1 {
            return Ok(items.pop().unwrap_or(Code::Constant(empty)));
        }
        Ok(Code::new(move |i| items.iter().try_fold(Value::ZERO, |_, item| item.run(i))))
    }

    fn any_loop(&mut self, parts: Loop, span: Span) -> Result<CompiledStatement> {
        let Loop { start, conditions, step, body, test_first } = parts;
        let start = self.sequence(start, Value::ZERO)?;
        let condition = self.sequence(conditions, Value::ONE)?;
        let step = self.sequence(step, Value::ZERO)?;
        let in_outer_loop = std::mem::replace(&mut self.in_loop, true);
        let (body, author) = (self.statement(body)?, self.author);
        self.in_loop = in_outer_loop;
        Ok(Box::new(move |i| {
            start.run(i)?;
            let (mut last, mut must_test) = (Value::ZERO, test_first);
            while !must_test || condition.holds(i, author)? {
                i.context().check().map_err(|error| Fault::from(error).at(span))?;
                // A value that nothing else shares can grow in place.
                discard(std::mem::take(&mut last));
                match body(i)? {
                    Flow::Next(value) => discard(std::mem::replace(&mut last, value)),
                    Flow::Continue => {}
                    Flow::Break => return DONE,
                    result @ Flow::Return(_) => return Ok(result),
                }
                discard(step.run(i)?);
                must_test = true;
            }
            Ok(Flow::Next(last))
        }))
    }

    /// Defines a function of another session again, under its full `name`.
    pub(in crate::interpreter) fn copy(
        &mut self,
        statement: Statement,
        name: &str,
        locals: &[String],
    ) -> Result<()> {
        if let StatementKind::Define(definition) = statement.kind {
            let function = self.function(*definition, statement.span, locals)?;
            self.interpreter.functions.define(name, Callee::Script(Rc::new(function)));
        }
        Ok(())
    }

    /// The variables that are `known` to be local stay so, whatever has been declared `extern`.
    fn function(
        &mut self,
        definition: FunctionSyntax,
        span: Span,
        known: &[String],
    ) -> Result<Function> {
        let FunctionSyntax { name, parameters, help, body } = definition;
        // A loaded file may be a part of a module whose declarations are in another.
        if let Some(module) = self.module.filter(|_| self.interpreter.loader.depth > 0) {
            self.interpreter.names.modules[module].functions.insert(name.text.clone());
        }
        let qualified = self.interpreter.names.qualify(&name.text, self.module);
        if self.module.is_some() && qualified == name.text {
            return Err(Fault::new(format!("{} is not declared in this module", name.text))
                .help(format!("write `localf {};` before the def", name.text))
                .at(name.span));
        }
        check_distinct(&parameters)?;
        parameters.iter().try_for_each(check_variable)?;
        let locals = parameters
            .iter()
            .map(|parameter| &parameter.text)
            .chain(known.iter().skip(parameters.len()));
        let locals = locals.map(|name| name.as_str().into()).collect();
        let outer_scope = std::mem::replace(&mut self.scope, Scope::Function(locals));
        let in_outer_loop = std::mem::take(&mut self.in_loop);
        let body = self.statement(body)?;
        self.in_loop = in_outer_loop;
        let Scope::Function(locals) = std::mem::replace(&mut self.scope, outer_scope) else {
            unreachable!("the scope was set above");
        };
        Ok(Function {
            name: qualified.into(),
            help: help.map(|text| String::from_utf8_lossy(&text).into_owned()),
            locals,
            arity: parameters.len(),
            module: self.module,
            unit: self.unit.clone(),
            span,
            author: self.author,
            options: std::mem::take(&mut self.options),
            body,
        })
    }

    fn open_module(&self, keyword: &str, span: Span) -> Result<usize> {
        self.module.ok_or_else(|| {
            Fault::new(format!("`{keyword}` is only allowed inside a module"))
                .help("a module starts with `module name;`")
                .at(span)
        })
    }

    fn declare(&mut self, storage: Storage, name: Label, span: Span) -> Result<()> {
        if storage == Storage::LocalFunction {
            let module = self.open_module("localf", span)?;
            self.interpreter.names.modules[module].functions.insert(name.text);
            return Ok(());
        }
        check_variable(&name)?;
        let name: Rc<str> = name.text.into();
        match (storage, &mut self.scope) {
            (Storage::Static, _) => {
                let module = self.open_module("static", span)?;
                let Interpreter { names, globals, .. } = &mut *self.interpreter;
                names.modules[module].statics.entry(name).or_insert_with(|| {
                    globals.push(Stored::Unset);
                    globals.len() - 1
                });
            }
            (Storage::Local, Scope::Function(locals)) if !locals.contains(&name) => {
                locals.push(name)
            }
            (Storage::Extern, _) => drop(self.interpreter.names.externs.insert(name)),
            _ => {}
        }
        Ok(())
    }
}

fn check_variable(name: &Label) -> Result<()> {
    if name.text.trim_start_matches('_').starts_with(char::is_uppercase) {
        return Ok(());
    }
    Err(not_a_variable(&name.text).at(name.span))
}

pub(super) fn not_a_variable(name: &str) -> Fault {
    let (first, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
    Fault::new(format!("{name} is an indeterminate, and cannot hold a value")).help(format!(
        "variables start with a capital letter: write {}{rest}",
        first.to_uppercase()
    ))
}

fn check_distinct(names: &[Label]) -> Result<()> {
    match names.iter().duplicates_by(|name| &name.text).next() {
        Some(name) => Err(Fault::new(format!("{} is listed twice", name.text)).at(name.span)),
        None => Ok(()),
    }
}
