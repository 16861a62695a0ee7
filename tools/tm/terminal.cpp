#include "tools/tm/terminal.hpp"

#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include "support/terminal.hpp"
#include "support/text.hpp"

#ifdef CMINUS_HAS_LIBEDIT
#include <histedit.h>
#endif

namespace cminus {
namespace {

std::atomic<bool> control_c_pressed;

/// With `restart`, a read or a write that the signal cuts short goes on; without, it fails.
void catch_control_c(bool restart) {
    struct sigaction action{};
    action.sa_handler = [](int) { control_c_pressed = true; };
    action.sa_flags = restart ? SA_RESTART : 0;
    sigaction(SIGINT, &action, nullptr);
}

#ifdef CMINUS_HAS_LIBEDIT

/// libedit drops every byte that is no character of the locale, and a pasted minus sign would vanish from its number.
EditLine* make_editor() {
    std::setlocale(LC_CTYPE, "");
    if (MB_CUR_MAX == 1) std::setlocale(LC_CTYPE, "C.UTF-8");
    return el_init("tm", stdin, stdout, stderr);
}

class LineEditor {
public:
    LineEditor() {
        constexpr int lines_remembered = 1000;
        history(history_.get(), &event_, H_SETSIZE, lines_remembered);
        history(history_.get(), &event_, H_SETUNIQUE, 1);
        el_set(editor_.get(), EL_EDITOR, "emacs");
        el_set(editor_.get(), EL_HIST, history, history_.get());
        el_set(editor_.get(), EL_CLIENTDATA, &prompt_);
        el_set(editor_.get(), EL_PROMPT, current_prompt);
        el_set(editor_.get(), EL_SIGNAL, 1);
    }

    /// Ctrl-C abandons the line, and so gives an empty one.
    std::optional<std::string> read(std::string_view prompt) {
        prompt_ = prompt;
        control_c_pressed = false;
        catch_control_c(false);
        int length = 0;
        const char* line = el_gets(editor_.get(), &length);
        catch_control_c(true);
        if (!line) {
            std::fputc('\n', stdout);
            return control_c_pressed ? std::optional<std::string>("") : std::nullopt;
        }
        std::string text(trim(line));
        if (!text.empty()) history(history_.get(), &event_, H_ENTER, text.c_str());
        return text;
    }

private:
    static char* current_prompt(EditLine* editor) {
        void* prompt = nullptr;
        el_get(editor, EL_CLIENTDATA, &prompt);
        return static_cast<std::string*>(prompt)->data();
    }

    std::string prompt_;
    HistEvent event_{};
    std::unique_ptr<History, void (*)(History*)> history_{history_init(), history_end};
    std::unique_ptr<EditLine, void (*)(EditLine*)> editor_{make_editor(), el_end};
};

#endif

}  // namespace

tm::Terminal connect_terminal() {
    tm::Terminal terminal;
    if (!is_terminal(STDIN_FILENO)) return terminal;
    catch_control_c(true);
    terminal.interrupted = &control_c_pressed;
#ifdef CMINUS_HAS_LIBEDIT
    if (is_terminal(STDOUT_FILENO))
        terminal.read_line = std::bind_front(&LineEditor::read, std::make_shared<LineEditor>());
#endif
    return terminal;
}

}  // namespace cminus
