//! The definitions of a file's own functions.

use super::expr::{arguments, expr, sizes};
use super::reader::Reader;
use super::scope::Symbol;
use super::value::{Shape, Value};
use crate::ast::{Expr, Function, Name};
use crate::file::cursor::Parsed;
use crate::file::tree;

/// `(x, v[3]) a = …; return …; end`
pub(super) fn function(reader: &mut Reader, name: Name) -> Parsed<Function> {
    let mark = reader.scope.open();
    let definition = definition(reader, name);
    reader.scope.close(mark);
    let (mut function, symbol) = definition?;
    reader.scope.declare(&function.name, symbol);
    function.name.text = tree::own_function(&function.name.text);
    Ok(function)
}

fn definition(reader: &mut Reader, name: Name) -> Parsed<(Function, Symbol)> {
    let declared = arguments(reader, |reader| {
        let name = reader.cursor.name()?;
        let shape = Shape::declared(&sizes(reader)?);
        reader.scope.declare(&name, Symbol::Named(shape.clone()));
        Ok((name, shape))
    })?;
    let (parameters, shapes) = declared.into_iter().unzip();
    let mut locals = Vec::new();
    while !reader.cursor.eat_keyword("return") {
        if reader.cursor.next.is("end") {
            return reader.cursor.expected("`return`");
        }
        locals.push(assignment(reader)?);
        reader.cursor.expect(b';')?;
    }
    let Value {
        expr: body,
        shape: result,
    } = expr(reader)?;
    reader.cursor.eat(b';');
    if !reader.cursor.eat_keyword("end") {
        return reader.cursor.expected("`end`");
    }
    let symbol = Symbol::Function {
        parameters: shapes,
        result,
    };
    Ok((
        Function {
            name,
            parameters,
            locals,
            body,
        },
        symbol,
    ))
}

/// `name = value`
pub(super) fn assignment(reader: &mut Reader) -> Parsed<(Name, Expr)> {
    let name = reader.cursor.name()?;
    reader.cursor.expect(b'=')?;
    let value = expr(reader);
    let symbol = value
        .as_ref()
        .map_or(Symbol::Broken, |v| Symbol::Named(v.shape.clone()));
    reader.scope.declare(&name, symbol);
    Ok((name, value?.expr))
}
