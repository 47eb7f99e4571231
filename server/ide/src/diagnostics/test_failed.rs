//! `test-failed`: a string of an `%accepts` or `%rejects` line with the other verdict.

use cfl_syntax::{Span, Test};

use super::{Context, Found, Lint, Subject};
use crate::TestResult;
use crate::phrase::code;

pub(super) struct TestFailed;

impl Lint for TestFailed {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        let failed =
            (0..).zip(results(cx)?).filter(|(_, (_, result))| result.accepted != result.expected);
        Some(failed.map(|(number, _)| Subject::Other(number)).collect())
    }

    fn span(&self, cx: &Context<'_>, subject: Subject) -> Span {
        results(cx).map(|results| results[subject.number()].0.span).unwrap_or_default()
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        let Some((_, result)) = results(cx).map(|results| &results[subject.number()]) else {
            return String::new();
        };
        let input = code(if result.input.is_empty() { "ε" } else { &result.input });
        let reason = result.reason.as_deref().unwrap_or_default();
        match result.accepted {
            Some(true) => format!("{input} should be rejected, but it is in the language"),
            Some(false) => format!("{input} should be accepted, but is rejected: {reason}"),
            None => format!("{input} could not be tested: {reason}"),
        }
    }

    fn has_fixes(&self) -> bool {
        false
    }
}

fn results<'a>(cx: &'a Context<'_>) -> Option<&'a [(Test, TestResult)]> {
    cx.tests.get_or_init(|| cx.snapshot.run_own_tests(cx.pass)).as_deref()
}
