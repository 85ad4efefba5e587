// From a program to an exercise, from a sheet to its handout, and links to them.
import { byId, sentence } from "../../vscode/webview/dom";
import type { Desk } from "./desk";
import type { Editor } from "./editor";
import { Engine, type Program } from "./engine";
import { toFragment } from "./link";
import { choice, copy, dialog, failed, onClick, say } from "./page";

/** The files of `examples/` by name, put here by the build. */
declare const EXAMPLES: Record<string, Program>;

/** The example that has its answers in it. Students get its handout. */
const SHEET = "exam.derivation";
const HANDOUT = "Practice exam";

async function linkTo(program: Program | Promise<Program>): Promise<string> {
  return location.href.replace(/#.*/, "") + (await toFragment(await program));
}

const worksheet = async (text: Promise<string>): Promise<Program> => ({ language: "worksheet", text: await text });

export function addPractice(editor: Editor, desk: Desk, listTopics: () => void): void {
  const engine = new Engine();
  const handoutOf = (sheet: Program): Promise<Program> => worksheet(engine.ask(sheet, "handout"));
  /** It stays the same while the dialog is open, so Start and the link give one exercise. */
  let seed = 0;
  const exercise = (): Promise<Program> =>
    worksheet(engine.ask(editor.program, "exercise", choice("practice-kind").value === "evaluation", Number(choice("practice-blanks").value), seed));
  const refuse = (error: unknown): void => {
    byId("practice-refusal").textContent = sentence((error as Error).message);
  };

  onClick("practise", () => {
    seed = Math.floor(Math.random() * 1e6);
    byId("practice-refusal").textContent = "";
    listTopics();
    dialog("practice").showModal();
  });
  onClick("practice-start", () =>
    exercise().then((question) => {
      dialog("practice").close();
      desk.openQuestion(`Exercise on ${desk.work.name}`, question);
    }, refuse),
  );
  onClick("practice-link", () => copy("the link to the exercise", linkTo(exercise())).then(() => { dialog("practice").close(); }, refuse));

  onClick("handout", async () => { desk.openQuestion(`Handout of ${desk.work.name}`, await handoutOf(editor.program)); });
  onClick("handout-link", () => copy("the link to the handout", linkTo(handoutOf(editor.program))));
  onClick("share", () => copy(byId("sheet").hidden ? "the link" : "the link to this sheet, with its answers", linkTo(editor.program)));

  const menu = choice("examples");
  menu.append(new Option(HANDOUT), ...Object.keys(EXAMPLES).map((name) => new Option(name === SHEET ? `${name} (with answers)` : name, name)));
  const openExample = async (name: string): Promise<void> => {
    const example = EXAMPLES[name === HANDOUT ? SHEET : name];
    if (example) {
      desk.openQuestion(name, name === HANDOUT ? await handoutOf(example) : example, { sheet: name === HANDOUT ? example.text : undefined });
    }
  };
  // An arrow key would choose the next example at once, so it opens the list instead.
  menu.addEventListener("keydown", (event) => {
    if (event.key.startsWith("Arrow") && !event.altKey && "showPicker" in menu) {
      event.preventDefault();
      menu.showPicker();
    }
  });
  menu.addEventListener("change", () => {
    say("");
    openExample(menu.value).catch(failed);
    menu.selectedIndex = 0;
  });
}
