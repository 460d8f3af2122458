  using static World;

  // Each shape comes twice: once with only the success tested, once with only the failure.
  public class Arms
  {
      private static Result<int> Bad => Result.Fail<int>("bad");

+     [Run] public static Result<int> FailureFirst(Result<int> step) => step.IsFailure ? step : Step();

~     private static Result<int> FailureFirstFailed(Result<int> step) => step.IsFailure ? step : Step();

+     [Run] public static Result<int> FailureLast(Result<int> step) => step.IsSuccess ? Step() : step;

~     private static Result<int> FailureLastFailed(Result<int> step) => step.IsSuccess ? Step() : step;

+     [Run] public static Result<int> Negated(Result<int> step) => !step.IsSuccess ? Result.Fail<int>(step.Error) : Step();

~     private static Result<int> NegatedFailed(Result<int> step) => !step.IsSuccess ? Result.Fail<int>(step.Error) : Step();

+     [Run] public static Result<int> Pattern(Result<int> step) => step.Error is not null ? step : Step();

~     private static Result<int> PatternFailed(Result<int> step) => step.Error is not null ? step : Step();

+     [Run] public static Result<int> Chained(Result<int> a, Result<int> b) => a.IsFailure ? a : b.IsFailure ? b : Step();

*     [Run] public static Result<int> ChainedWithAFallback(Result<int> a, Result<int> b) => a.IsFailure ? a : b.IsFailure ? a : Step();

~     [Run] public static Result<int> WithAnotherTest(Result<int> step) => step.IsFailure && Count < 0 ? step : Step();

+     [Run] public static Result<int> BesideAThrow(Result<int> step) => step is null ? throw new ArgumentNullException(nameof(step)) : step.IsFailure ? step : Step();

      [Run] public static Result<int> InAStatement(Result<int> step)
      {
          Work();
+         return step.IsFailure
              ? step
              : Step();
      }

      private static Result<int> InAStatementFailed(Result<int> step)
      {
~         return step.IsFailure ? step : Step();
      }

+     [Run] public static async Task<Result<int>> Async(Result<int> step) => step.IsFailure ? step : Step();

~     private static async Task<Result<int>> AsyncFailed(Result<int> step) => step.IsFailure ? step : Step();

+     [Run] public static async Task<Result<int>> Awaits(Result<int> step) => step.IsFailure ? step : await StepAsync();

~     private static async Task<Result<int>> AwaitsFailed(Result<int> step) => step.IsFailure ? step : await StepAsync();

+     [Run] public static async Task<Result<int>> AwaitsFirst(Result<int> step) => step.IsSuccess ? await StepAsync() : step;

~     private static async Task<Result<int>> AwaitsFirstFailed(Result<int> step) => step.IsSuccess ? await StepAsync() : step;

+     [Run] public static Result<int> InALambda(Result<int> given) => new[] { given }.Select(step => step.IsFailure ? step : Step()).First();

+     [Run] public static Result<int> Switch(Result<int> step) => step.IsFailure switch
      {
-         true => step,
          false => Step(),
      };

~     private static Result<int> SwitchFailed(Result<int> step) => step.IsFailure switch
      {
          true => step,
          false => Step(),
      };

+     [Run] public static Result<int> SwitchRemainder(Result<int> step) => step.IsSuccess switch
      {
          true => Step(),
-         _ => Result.Fail<int>(step.Error),
      };

+     [Run("a"), Run([null])] public static Result<int> BesideAnAccess(string name, Result<int> step) => step.IsFailure ? step : Result.Ok(name?.Length ?? 0);

~     private static Result<int> BesideAnAccessFailed(Result<int> step) => step.IsFailure ? step : Result.Ok(step.Error?.Length ?? 0);

+     [Run(true), Run(false)] public static Result<int> BesideAChoice(bool twice, Result<int> step) => !(step.IsSuccess) ? step : Result.Ok(twice ? Work() : -Work());

+     [Run(0), Run(1)] public static Result<int> BesideASwitch(int kind, Result<int> step) => step.IsFailure ? step : kind switch { 0 => Step(), _ => Keep(Step()) };

+     [Run(0), Run(1)] public static Result<int> BehindASwitch(int kind, Result<int> step) => step.IsSuccess ? kind switch { 0 => Step(), _ => Keep(Step()) } : step;

~     private static Result<int> BesideASwitchFailed(Result<int> step) => step.IsFailure ? step : Result.Ok(Count switch { _ => Work() });

+     [Run] public static Result<int> BesideAQuery(Result<int> step) => step.IsFailure ? step : Result.Ok((from item in new[] { 0, 1 } select item switch { 0 => Work(), _ => 2 }).Sum());

      [Fails(true)] public static void TestedAtOnce(bool bad)
      {
~         if (bad ? throw new IOException() : false)
!             Work();
          else
!             Step();
!     }

~     [Run] public static Result<int> NestedSwitches(Result<int> step) => step.Value switch { 1 => Count switch { < 0 => 1, _ => Step() }, _ => 2 };

~     [Run] public static Result<int> Assigned(Result<int> step) => Keep(step.IsFailure ? step : Step());

~     [Run] public static Result<int> Recovers(Result<int> step) => step.IsFailure ? Step() : step;

      [Run] public static async Task Failures()
      {
          FailureFirstFailed(Bad);
          FailureLastFailed(Bad);
          NegatedFailed(Bad);
          PatternFailed(Bad);
          InAStatementFailed(Bad);
          SwitchFailed(Bad);
          BesideAnAccessFailed(Bad);
          BesideASwitchFailed(Bad);
          await AsyncFailed(Bad);
          await AwaitsFailed(Bad);
          await AwaitsFirstFailed(Bad);
      }

      private static Result<int> Keep(Result<int> step) => step;
  }
