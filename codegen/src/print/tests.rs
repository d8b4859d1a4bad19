//! The printer against Rust's own grammar.

use proc_macro2::{Delimiter, TokenTree};
use quote::quote;

use super::*;

/// In the tests of this crate, all that is printed passes through here.
pub(super) fn assert_prints_as(tokens: TokenStream, text: &str) {
    let printed = syn::parse_file(text).unwrap_or_else(|error| panic!("{error} in:\n{text}"));
    let given: syn::File = syn::parse2(without_notes(tokens)).unwrap();
    let printed = without_notes(printed.into_token_stream());
    let given = given.into_token_stream();
    assert!(words(printed) == words(given), "the tokens have changed in:\n{text}");
}

/// Drops each mark, `@ 7`, and each doc comment that one has become.
fn without_notes(tokens: TokenStream) -> TokenStream {
    let is_doc =
        |group: &proc_macro2::Group| group.stream().into_iter().next().is_some_and(|it| it.to_string() == "doc");
    let mut kept = Vec::new();
    for token in tokens {
        let sign = if let Some(TokenTree::Punct(sign)) = kept.last() { sign.as_char() } else { ' ' };
        match token {
            TokenTree::Literal(_) if sign == '@' => {
                kept.pop();
            }
            TokenTree::Group(group) if sign == '#' && is_doc(&group) => {
                kept.pop();
            }
            TokenTree::Group(group) => {
                kept.push(proc_macro2::Group::new(group.delimiter(), without_notes(group.stream())).into());
            }
            other => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

/// The tokens, with each string as its value, and without the commas at the ends of lists that mean nothing.
fn words(tokens: TokenStream) -> Vec<String> {
    let mut all = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let commas = group.stream().into_iter().filter(|token| token.to_string() == ",").count();
                let is_single_tuple = group.delimiter() == Delimiter::Parenthesis && commas == 1;
                let mut inside = words(group.stream());
                inside.pop_if(|last| last == "," && !is_single_tuple);
                all.push(format!("open {:?}", group.delimiter()));
                all.extend(inside);
                all.push("close".to_owned());
            }
            TokenTree::Literal(literal) if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) => {
                all.push(format!("{:?}", text.value()));
            }
            other => all.push(other.to_string()),
        }
    }
    all
}

#[test]
fn signs_and_brackets_are_spaced_by_their_role() {
    let tokens = quote! {
        #[inline(always)]
        fn f<'m>(a: &Vec<Option<&'m str>>) -> (i64,) {
            let mut b: Map<A, B> = !a.any(|x| x & !y | -1 - z).or(|| &[1][0]);
            'pass: { if b { break 'pass; } else { return (-b,); } }
            match b { Some(A | B) => rt::c::<super::D>(0..2), _ => E { b } }
        }
    };
    let expected = "#[inline(always)]
fn f<'m>(a: &Vec<Option<&'m str>>) -> (i64,) {
    let mut b: Map<A, B> = !a.any(|x| x & !y | -1 - z).or(|| &[1][0]);
    'pass: {
        if b {
            break 'pass;
        } else {
            return (-b,);
        }
    }
    match b {
        Some(A | B) => rt::c::<super::D>(0..2),
        _ => E { b },
    }
}
";
    assert_eq!(Printer::starting_with(tokens).finish(), expected);
}

#[test]
fn a_broken_string_keeps_its_value() {
    let value = "a\\n  b \"c\"\n    d\u{202e}".repeat(40) + &"x".repeat(300) + &" ".repeat(300);
    let text = Printer::starting_with(quote!(const A: &str = f(#value);)).finish();
    let syn::Expr::Call(call) = *syn::parse_str::<syn::ItemConst>(&text).unwrap().expr else { panic!("{text}") };
    assert_eq!(syn::parse2::<syn::LitStr>(call.args[0].to_token_stream()).unwrap().value(), value);
    assert!(text.lines().all(|line| line.len() <= 120), "{text}");
}
