//! One web page on a class, which needs no network. A teacher can give other points in it.

use super::{MarkedWork, TeacherChange, groups};
use crate::base::text::counted;
use crate::exam::{Key, QuestionMark};
use crate::trees::render::escape;
use crate::worksheet::Heading;
use std::cmp::Reverse;
use std::collections::BTreeMap;

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// The bars of a question's spread: no points, up to each quarter of them, and all.
const BARS: [&str; 6] = ["none", "to ¼", "to ½", "to ¾", "more", "all"];

/// A student, with their mark for one question.
type Member<'w> = (&'w str, &'w QuestionMark);

/// `remarks` are about files and students that have no marks.
pub(in crate::exam) fn report(
    key: &Key,
    class: &[MarkedWork],
    remarks: &[String],
    changes: &[TeacherChange],
) -> String {
    let headings = &key.worksheet.source.headings;
    let title = escape(&key.paper(false).title.unwrap_or("Marks".into()));
    let members =
        |index: usize| Vec::from_iter(class.iter().map(|it| (it.who.as_str(), &it.marks[index])));
    let mut body = format!(
        "<header><h1>{title}</h1><span id=\"count\" role=\"status\"></span><button id=\"download\">Download changes.csv</button></header>\n"
    );
    body += &overview(headings, class);
    if !remarks.is_empty() {
        body += &format!(
            "<h2>Files and students to look at</h2>\n<ul>{}</ul>\n",
            String::from_iter(remarks.iter().map(|it| format!("<li>{}</li>", escape(it))))
        );
    }
    body += &known_mistakes(class);
    for (index, (heading, solution)) in headings.iter().zip(key.solutions()).enumerate() {
        body += &question(index, heading, &solution, &members(index));
    }
    if !changes.is_empty() {
        body += "<h2>The changes that were applied</h2>\n";
        for change in changes {
            let most = headings
                .iter()
                .find(|it| it.label == change.question)
                .map_or(0.0, |it| f64::from(it.points) / 100.0);
            body += &format!(
                "<p>{}, question {} {}</p>\n",
                escape(&change.who),
                escape(&change.question),
                fields(change, most)
            );
        }
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n<title>{title}</title>\n<style>{}</style>\n{body}<script>{}</script>\n</html>\n",
        include_str!("report.css"),
        include_str!("report.js"),
    )
}

/// `12.5 ± 3.1`: the mean, and the standard deviation.
fn mean_and_deviation(all: &[f64]) -> String {
    let count = all.len().max(1) as f64;
    let mean = all.iter().sum::<f64>() / count;
    format!(
        "{:.2} ± {:.2}",
        mean + 0.0,
        (all.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / count).sqrt() + 0.0
    )
}

fn spread(earned: &[f64], points: f64) -> String {
    let mut counts = [0; BARS.len()];
    for &it in earned {
        counts[if it >= points { BARS.len() - 1 } else { (it / points * 4.0).ceil() as usize }] +=
            1;
    }
    let cell = |count: &usize| {
        format!(
            "<td class=\"bar\" style=\"--share: {}%\">{count}</td>",
            count * 100 / earned.len().max(1)
        )
    };
    counts.iter().map(cell).collect()
}

fn overview(headings: &[Heading], class: &[MarkedWork]) -> String {
    let mut html = format!("<p>{} marked. ", counted(class.len(), "submission"));
    html += "To change a mark, write other points or a comment beside a group or a student. Then download the changes, and mark again with <code>--changes changes.csv</code>.</p>\n";
    html += &format!(
        "<table><tr><th>question<th>points<th>mean ± deviation{}<th>to review</tr>\n",
        String::from_iter(BARS.map(|it| format!("<th>{it}")))
    );
    for (index, heading) in headings.iter().enumerate() {
        let points = f64::from(heading.points) / 100.0;
        let earned = Vec::from_iter(class.iter().map(|it| it.marks[index].earned));
        let to_review = class.iter().filter(|it| it.marks[index].review.is_some()).count();
        let label = format!("<a href=\"#q{index}\">{}</a>", escape(&heading.label));
        html += &format!(
            "<tr><th>{label}<td>{points}<td>{}{}<td>{to_review}</tr>\n",
            mean_and_deviation(&earned),
            spread(&earned, points)
        );
    }
    let points = super::total(headings.iter().map(|it| f64::from(it.points) / 100.0));
    let totals = Vec::from_iter(class.iter().map(MarkedWork::total));
    html + &format!(
        "<tr><th>total<td>{points}<td>{}{}<td></tr></table>\n",
        mean_and_deviation(&totals),
        spread(&totals, points)
    )
}

fn known_mistakes(class: &[MarkedWork]) -> String {
    let mut students = BTreeMap::<&str, usize>::new();
    for work in class {
        let mut own = Vec::from_iter(
            work.marks.iter().flat_map(|it| &it.lessons).filter_map(|it| it.mistake),
        );
        own.sort_unstable();
        own.dedup();
        own.into_iter().for_each(|it| *students.entry(it).or_default() += 1);
    }
    let mut all = Vec::from_iter(students);
    all.sort_by_key(|it| Reverse(it.1));
    let rows = String::from_iter(all.iter().map(|(belief, count)| {
        format!("<li>{} answered as if {}.</li>", counted(*count, "student"), with_code(belief))
    }));
    if rows.is_empty() { rows } else { format!("<h2>Known mistakes</h2>\n<ul>{rows}</ul>\n") }
}

fn with_code(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(piece)) } else { escape(piece) }
    };
    text.split('`').enumerate().map(piece).collect()
}

fn question(index: usize, heading: &Heading, solution: &str, members: &[Member]) -> String {
    let mut by_name = BTreeMap::<&str, Vec<Member>>::new();
    members.iter().for_each(|it| by_name.entry(&it.1.group).or_default().push(*it));
    let mut all = Vec::from_iter(by_name.into_values());
    let is_right = |group: &[Member]| {
        group[0].1.notes.is_empty() && !needs_review(group) && !heading.is_by_hand
    };
    all.sort_by_key(|it| (is_right(it), Reverse(it.len())));
    let (to_review, others): (Vec<_>, Vec<_>) = all.iter().partition(|it| needs_review(it));
    let mut html = format!(
        "<h2 id=\"q{index}\">Question {}: {}</h2>\n",
        escape(&heading.label),
        with_code(&heading.text)
    );
    for (title, groups) in [("To review", to_review), ("Answers", others)] {
        if !groups.is_empty() {
            html += &format!("<h3>{title}</h3>\n");
            html.extend(groups.iter().map(|it| group(it, solution)));
        }
    }
    html
}

fn needs_review(group: &[Member]) -> bool {
    group.iter().any(|it| it.1.review.is_some())
}

fn group(members: &[Member], solution: &str) -> String {
    let first = members[0].1;
    let change = |who: &str| TeacherChange {
        who: who.into(),
        question: first.label.clone(),
        ..TeacherChange::default()
    };
    let earned = members.iter().map(|it| it.1.earned);
    let [least, most] = [f64::min, f64::max].map(|pick| earned.clone().reduce(pick).unwrap_or(0.0));
    let points = if least == most { least.to_string() } else { format!("{least} to {most}") };
    let mut html = format!(
        "<details class=\"group\"><summary><b>{}</b><span>{points} of {}</span><span>{}</span></summary>\n",
        counted(members.len(), "student"),
        first.points,
        with_code(&groups::description(first)),
    );
    html.extend(
        first
            .review
            .iter()
            .map(|it| format!("<p class=\"review\">Review it, because {}.</p>", escape(it))),
    );
    html += &format!(
        "<div class=\"beside\"><div><h4>{}</h4><pre>{}</pre></div><div><h4>The key</h4><pre>{}</pre></div></div>\n",
        escape(members[0].0),
        escape(&first.work),
        escape(solution)
    );
    html += &format!("<p>All of this group {}</p>\n", fields(&change(&first.group), first.points));
    for (who, mark) in members {
        let work = if mark.work == first.work {
            "<p>The same text as above.</p>".into()
        } else {
            format!("<pre>{}</pre>", escape(&mark.work))
        };
        html += &format!(
            "<details class=\"student\"><summary>{}: {}</summary>{work}<p>This student {}</p></details>\n",
            escape(who),
            mark.earned,
            fields(&change(who), first.points)
        );
    }
    html + "</details>\n"
}

fn fields(change: &TeacherChange, most: f64) -> String {
    format!(
        "<span class=\"change\" data-who=\"{}\" data-question=\"{}\"><input type=\"number\" min=\"0\" max=\"{most}\" step=\"0.01\" value=\"{}\" placeholder=\"points\" aria-label=\"Points\"><input value=\"{}\" placeholder=\"comment\" aria-label=\"Comment\"></span>",
        escape(&change.who),
        escape(&change.question),
        change.points.map(|it| it.to_string()).unwrap_or_default(),
        escape(&change.comment),
    )
}
