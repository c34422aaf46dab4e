import { serveTasks } from "../../core/threads/serving.ts";
import { carryOut } from "./assignment.ts";

serveTasks({ carryOut });
