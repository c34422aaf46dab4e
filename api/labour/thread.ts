import { serveTasks } from "../../core/threads/serving.ts";
import { tasks } from "./tasks.ts";

serveTasks(tasks);
