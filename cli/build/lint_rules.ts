/** Lint rules that keep the source to one thing a line, and its values portable. Tests are free of them. */
import { fileURLToPath } from "node:url";

const TESTS = fileURLToPath(new URL("../../tests/", import.meta.url));

/** Whether the value of `node` is thrown away: it is a statement, or a clause of a `for`. */
function standsAlone(node: Deno.lint.AssignmentExpression | Deno.lint.UpdateExpression): boolean {
  const { parent } = node;
  if (parent.type === "ExpressionStatement") return true;
  return parent.type === "ForStatement" && parent.test?.range[0] !== node.range[0];
}

function noNestedAssignment(context: Deno.lint.RuleContext): Deno.lint.LintVisitor {
  const check = (node: Deno.lint.AssignmentExpression | Deno.lint.UpdateExpression): void => {
    if (standsAlone(node)) return;
    context.report({ node, message: "Assign in a statement of its own" });
  };
  return { AssignmentExpression: check, UpdateExpression: check };
}

function noParallelAssignment(context: Deno.lint.RuleContext): Deno.lint.LintVisitor {
  const check = (node: Deno.lint.Node, names: Deno.lint.Node, values?: Deno.lint.Node): void => {
    if (names.type !== "ArrayPattern" || values?.type !== "ArrayExpression") return;
    if (values.elements.some((element) => element?.type === "SpreadElement")) return;
    context.report({ node, message: "Give each name a statement of its own" });
  };
  return {
    AssignmentExpression: (node) => check(node, node.left, node.right),
    VariableDeclarator: (node) => check(node, node.id, node.init ?? undefined),
  };
}

function noNestedTernary(context: Deno.lint.RuleContext): Deno.lint.LintVisitor {
  return {
    "ConditionalExpression > ConditionalExpression"(node: Deno.lint.Node): void {
      context.report({ node, message: "Name the inner choice, or use if statements" });
    },
  };
}

function noCommaOperator(context: Deno.lint.RuleContext): Deno.lint.LintVisitor {
  return {
    SequenceExpression(node): void {
      context.report({ node, message: "Write each step as a statement of its own" });
    },
  };
}

/** Where JavaScript's numbers end up in the data. */
const MAKES_VALUES = /\/lib\/(formula|generators|graph|ops|random)\//;
/** The functions whose last digit differs between CPUs, or has not been checked. */
const UNPORTABLE = /^Math\.(pow|tanh|a(sin|cos|tan|tan2|cosh|tanh))$/;

function portableMath(context: Deno.lint.RuleContext): Deno.lint.LintVisitor {
  if (!MAKES_VALUES.test(context.filename)) return {};
  const textOf = (node: Deno.lint.Node): string => context.sourceCode.getText(node);
  return {
    BinaryExpression(node): void {
      if (node.operator !== "**") return;
      if (/^(2|-1|\d+n)$/.test(textOf(node.left)) || textOf(node.right) === "2") return;
      context.report({ node, message: "Use powerOf, which rounds alike on every CPU" });
    },
    MemberExpression(node): void {
      if (!UNPORTABLE.test(textOf(node))) return;
      context.report({ node, message: "This may differ between CPUs; build it from exp and log" });
    },
  };
}

function sourceRule(create: Deno.lint.Rule["create"]): Deno.lint.Rule {
  return { create: (context) => context.filename.startsWith(TESTS) ? {} : create(context) };
}

const plugin: Deno.lint.Plugin = {
  name: "readable",
  rules: {
    "no-nested-assignment": sourceRule(noNestedAssignment),
    "no-parallel-assignment": sourceRule(noParallelAssignment),
    "no-nested-ternary": sourceRule(noNestedTernary),
    "no-comma-operator": sourceRule(noCommaOperator),
    "portable-math": sourceRule(portableMath),
  },
};

export default plugin;
