import { Labelled } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { signIn } from "../sync/joining.ts";
import { Questions } from "./Questions.tsx";

export function SignIn() {
  return (
    <Questions
      title="Sign in as an admin"
      actions={{ signIn: "Sign in" }}
      onSubmit={async (answer) => {
        await signIn({ username: answer("username").trim(), password: answer("password") });
        go("dashboard", { replace: true });
      }}
    >
      <p class="hint">
        This opens every incident on this device. Responders join with a code instead.
      </p>
      <Labelled label="User name">
        {(id) => (
          <input id={id} name="username" required autocomplete="username" autocapitalize="none" />
        )}
      </Labelled>
      <Labelled label="Password">
        {(id) => (
          <input id={id} name="password" type="password" required autocomplete="current-password" />
        )}
      </Labelled>
    </Questions>
  );
}
