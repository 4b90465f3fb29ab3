//! What the debugger writes to files, and reads again from the scenario's.

use std::path::Path;

use super::Debugger;
use super::file::Reread;
use crate::diagnose::sheets::Sheet;
use crate::files;
use crate::run::Scene;
use crate::ui::script;
use crate::ui::verbs::Export;
use crate::view::row;
use crate::workbench::Done;

impl Debugger {
    pub(super) fn write(&mut self, export: Export, path: &Path) -> Done {
        let shown = &self.bench.runs.shown;
        let text = match export {
            Export::Scenario { .. } => shown.scenario().document().map_err(|error| error.cause())?.to_file(path),
            Export::Script => script::write(&self.bench, path)?,
            Export::Graph => {
                let graph = Scene::new(shown.scenario(), &shown.timeline).graph();
                graph.ok_or("only a Roommates scenario has a graph, or the auction")?.1.to_dot()
            }
        };
        let may_replace = matches!(export, Export::Scenario { may_replace: true });
        files::write(path, &text, may_replace).map_err(|refusal| refusal.to_string())?;
        let loses_turns = matches!(export, Export::Scenario { .. }) && !shown.run().settings().forks.is_empty();
        let warning = if loses_turns { " A scenario does not record who went out of turn." } else { "" };
        self.say(format!("Saved {}.{warning}", path.display()));
        if !matches!(export, Export::Graph) {
            self.bench.runs.mark_saved();
        }
        Ok(())
    }

    /// Has `edit` work on the scenario's file, and reads it again.
    pub fn edit(&mut self, edit: impl FnOnce(&Path) -> Done) {
        let (had_file, step) = (self.file.path().is_some(), self.bench.step());
        self.bench.ready_for_an_edit();
        let edited = self
            .file
            .path_for_editing(self.bench.runs.original().scenario())
            .and_then(|path| edit(&path).map(|()| path));
        self.heed_notices();
        self.reload_at(step);
        // An error in the file matters most, and then what became of the edit.
        match edited {
            _ if self.pages.page().is_some() => {}
            Ok(_) if had_file => {}
            Ok(path) => self.say(format!("Your copy is {}.", path.display())),
            Err(cause) => self.report(Err(cause)),
        }
    }

    /// Reads the file again.
    pub fn reload(&mut self) {
        self.reload_at(self.bench.step());
    }

    fn reload_at(&mut self, step: u64) {
        match self.file.reread(self.bench.runs.original().scenario()) {
            Reread::Unchanged => {}
            Reread::Changed(prepared) => {
                self.bench.reload(*prepared, step);
                self.heed_notices();
            }
            Reread::Gone => self.report(Err("The file is gone. The run is kept, and :save writes it out.".into())),
            Reread::Failed(error) => {
                let lines = error.to_string().lines().map(|line| row![line]).collect();
                self.show(Sheet::of_steps("The changed file has an error", lines));
                self.report(Err("The old run is kept. Esc goes back to it, and e edits the file.".into()));
            }
        }
    }
}
